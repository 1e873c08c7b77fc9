-- Released scripts are never edited: a change of schema is the next numbered script.

CREATE TABLE schema_version (version INTEGER PRIMARY KEY);

-- `river` is the name without its case and accents.
CREATE TABLE rivers (river VARCHAR PRIMARY KEY, name VARCHAR NOT NULL);

CREATE TABLE versions (
    river VARCHAR, version INTEGER, created TIMESTAMP NOT NULL, action VARCHAR NOT NULL,
    detail VARCHAR NOT NULL, PRIMARY KEY (river, version)
);

-- `content` is a hash that names one state of a table, shared by all versions that hold it.
CREATE TABLE version_tables (
    river VARCHAR, version INTEGER, table_name VARCHAR, content VARCHAR NOT NULL,
    PRIMARY KEY (river, version, table_name)
);

CREATE TABLE data_settings (
    content VARCHAR, position INTEGER, "setting" VARCHAR, "value" VARCHAR, "note" VARCHAR
);

CREATE TABLE data_estimates (
    content VARCHAR, position INTEGER, "year" INTEGER, "stage" VARCHAR, "group" VARCHAR,
    "sex" VARCHAR, "origin" VARCHAR, "zone" VARCHAR, "median" DOUBLE, "lower" DOUBLE,
    "upper" DOUBLE, "level" DOUBLE, "q25" DOUBLE, "q75" DOUBLE, "surveyed" VARCHAR,
    "source" VARCHAR
);

CREATE TABLE data_stock_recruitment (
    content VARCHAR, position INTEGER, "year" INTEGER, "stock" DOUBLE, "recruits" DOUBLE,
    "stock_log_sd" DOUBLE, "recruits_log_sd" DOUBLE, "stock_se" DOUBLE, "recruits_se" DOUBLE,
    "stock_unit" VARCHAR, "recruits_unit" VARCHAR
);

CREATE TABLE data_habitat (
    content VARCHAR, position INTEGER, "year" INTEGER, "zone" VARCHAR, "area_m2" DOUBLE,
    "riffle_m2" DOUBLE, "run_m2" DOUBLE, "accessible" VARCHAR, "note" VARCHAR
);

CREATE TABLE data_fecundity (
    content VARCHAR, position INTEGER, "group" VARCHAR, "eggs_per_female" DOUBLE,
    "female_share" DOUBLE, "note" VARCHAR
);

CREATE TABLE data_limits (
    content VARCHAR, position INTEGER, "year" INTEGER, "limit_eggs" DOUBLE,
    "limit_eggs_per_m2" DOUBLE, "note" VARCHAR
);

CREATE TABLE data_adopted_limit (
    content VARCHAR, position INTEGER, "model" VARCHAR, "limit" DOUBLE, "unit" VARCHAR,
    "risk" DOUBLE, "threshold" DOUBLE, "outside_observed" VARCHAR, "data_version" DOUBLE,
    "fit" VARCHAR
);

CREATE TABLE data_zones (
    content VARCHAR, position INTEGER, "zone" VARCHAR, "productivity" VARCHAR, "stream" VARCHAR,
    "counted" VARCHAR, "recent_fry" DOUBLE, "note" VARCHAR
);

CREATE TABLE data_barriers (
    content VARCHAR, position INTEGER, "barrier" VARCHAR, "zone_below" VARCHAR,
    "zone_above" VARCHAR, "main_dam" VARCHAR, "note" VARCHAR
);

CREATE TABLE data_stocking (
    content VARCHAR, position INTEGER, "year" INTEGER, "zone" VARCHAR, "stage" VARCHAR,
    "place" VARCHAR, "released" DOUBLE, "area_m2" DOUBLE, "note" VARCHAR
);

CREATE TABLE data_trapping (
    content VARCHAR, position INTEGER, "year" INTEGER, "stage" VARCHAR, "group" VARCHAR,
    "sex" VARCHAR, "captured" DOUBLE, "dead" DOUBLE, "marked" DOUBLE, "released_unmarked" DOUBLE,
    "recaptured_marked" DOUBLE, "recaptured_unmarked" DOUBLE, "dye_marked" DOUBLE,
    "recapture_dead" DOUBLE, "recapture_by" VARCHAR, "flow" DOUBLE, "autumn_flow" DOUBLE,
    "recapture_flow" DOUBLE, "effort" DOUBLE, "recapture_effort" DOUBLE, "sessions" DOUBLE,
    "trap_status" VARCHAR, "recapture_status" VARCHAR, "note" VARCHAR
);

CREATE TABLE data_fishery (
    content VARCHAR, position INTEGER, "year" INTEGER, "group" VARCHAR, "rod_total" DOUBLE,
    "rod_marked" DOUBLE, "rod_unmarked" DOUBLE, "found_dead_marked" DOUBLE,
    "found_dead_unmarked" DOUBLE, "electrofished_marked" DOUBLE, "electrofished_unmarked" DOUBLE,
    "electrofishing_nights" DOUBLE, "rod_closed" VARCHAR, "note" VARCHAR
);

CREATE TABLE data_counts (
    content VARCHAR, position INTEGER, "year" INTEGER, "stage" VARCHAR, "event" VARCHAR,
    "place" VARCHAR, "group" VARCHAR, "sex" VARCHAR, "origin" VARCHAR, "age" VARCHAR,
    "fish" DOUBLE, "minimum" VARCHAR, "note" VARCHAR
);

CREATE TABLE data_redds (
    content VARCHAR, position INTEGER, "year" INTEGER, "zone" VARCHAR, "redds" DOUBLE,
    "share_surveyed" DOUBLE, "aerial" VARCHAR, "note" VARCHAR
);

CREATE TABLE data_electrofishing (
    content VARCHAR, position INTEGER, "year" INTEGER, "zone" VARCHAR, "station" VARCHAR,
    "habitat" VARCHAR, "new_gear" VARCHAR, "area_m2" DOUBLE, "width_m" DOUBLE,
    "index_5min" DOUBLE, "pass1" DOUBLE, "pass2" DOUBLE, "pass3" DOUBLE, "pass4" DOUBLE,
    "last_pass_minimum" DOUBLE, "run_m2" DOUBLE, "wetted_m2" DOUBLE, "reach_m2" DOUBLE,
    "flow" DOUBLE, "mapping_flow" DOUBLE, "fry_stocked" VARCHAR, "eggs_stocked" VARCHAR,
    "note" VARCHAR
);

CREATE TABLE data_calibration (
    content VARCHAR, position INTEGER, "station" VARCHAR, "area_m2" DOUBLE, "width_m" DOUBLE,
    "index_5min" DOUBLE, "pass1" DOUBLE, "pass2" DOUBLE, "note" VARCHAR
);

CREATE TABLE data_overlaps (
    content VARCHAR, position INTEGER, "station" VARCHAR, "covered_station" VARCHAR,
    "area_m2" DOUBLE
);

CREATE TABLE data_covariates (
    content VARCHAR, position INTEGER, "year" INTEGER, "variable" VARCHAR, "place" VARCHAR,
    "group" VARCHAR, "value" DOUBLE, "note" VARCHAR
);

CREATE TABLE data_draws (
    content VARCHAR, position INTEGER, "year" INTEGER, "stage" VARCHAR, "group" VARCHAR,
    "origin" VARCHAR, "draw" DOUBLE, "value" DOUBLE
);

CREATE TABLE data_parameters (
    content VARCHAR, position INTEGER, "parameter" VARCHAR, "barrier" VARCHAR, "q025" DOUBLE,
    "q25" DOUBLE, "median" DOUBLE, "q75" DOUBLE, "q975" DOUBLE, "mean" DOUBLE, "note" VARCHAR
);

CREATE TABLE data_correlations (
    content VARCHAR, position INTEGER, "parameter" VARCHAR, "other_parameter" VARCHAR,
    "other_barrier" VARCHAR, "correlation" DOUBLE, "note" VARCHAR
);

CREATE TABLE data_constants (
    content VARCHAR, position INTEGER, "constant" VARCHAR, "value" DOUBLE, "note" VARCHAR
);
