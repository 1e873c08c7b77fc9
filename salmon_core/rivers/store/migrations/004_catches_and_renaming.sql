ALTER TABLE data_fishery ADD COLUMN "kept" DOUBLE;
ALTER TABLE data_fishery ADD COLUMN "released" DOUBLE;
ALTER TABLE data_fishery ADD COLUMN "catch_rate_low" DOUBLE;
ALTER TABLE data_fishery ADD COLUMN "catch_rate" DOUBLE;
ALTER TABLE data_fishery ADD COLUMN "catch_rate_high" DOUBLE;
ALTER TABLE data_fishery ADD COLUMN "rod_total_kg" DOUBLE;
ALTER TABLE data_fishery ADD COLUMN "kept_kg" DOUBLE;
ALTER TABLE data_fishery ADD COLUMN "released_kg" DOUBLE;

ALTER TABLE data_counts ADD COLUMN "efficiency_low" DOUBLE;
ALTER TABLE data_counts ADD COLUMN "efficiency" DOUBLE;
ALTER TABLE data_counts ADD COLUMN "efficiency_high" DOUBLE;

ALTER TABLE data_limits ADD COLUMN "limit_spawners" DOUBLE;
ALTER TABLE data_limits ADD COLUMN "limit_female_kg" DOUBLE;
ALTER TABLE data_limits ADD COLUMN "limit_low" DOUBLE;
ALTER TABLE data_limits ADD COLUMN "limit_high" DOUBLE;
ALTER TABLE data_limits ADD COLUMN "per_m2_of" VARCHAR;

CREATE TABLE data_assumptions (
    content VARCHAR, position INTEGER, "assumption" VARCHAR, "group" VARCHAR, "low" DOUBLE,
    "likely" DOUBLE, "high" DOUBLE, "note" VARCHAR
);

ALTER TABLE data_barriers ADD COLUMN "upstream_passage_low" DOUBLE;
ALTER TABLE data_barriers ADD COLUMN "upstream_passage" DOUBLE;
ALTER TABLE data_barriers ADD COLUMN "upstream_passage_high" DOUBLE;
ALTER TABLE data_barriers ADD COLUMN "smolt_loss_low" DOUBLE;
ALTER TABLE data_barriers ADD COLUMN "smolt_loss" DOUBLE;
ALTER TABLE data_barriers ADD COLUMN "smolt_loss_high" DOUBLE;

-- A deleted river leaves `rivers`. Its other rows stay, under a key that no folded name can be.
-- `retired` says that this deletion put its name in `retired_bundles`.
CREATE TABLE deleted_rivers (
    river VARCHAR PRIMARY KEY, name VARCHAR NOT NULL, deleted TIMESTAMP NOT NULL,
    retired BOOLEAN NOT NULL
);

-- Bundled rivers that were deleted or renamed, and so are not loaded again.
CREATE TABLE retired_bundles (river VARCHAR PRIMARY KEY);

-- How a user said to read a file, as JSON. `headers` is a hash of the file's headers, and `river`
-- is empty for a file that names its own rivers.
CREATE TABLE mappings (
    river VARCHAR, headers VARCHAR, options VARCHAR NOT NULL, PRIMARY KEY (river, headers)
);
