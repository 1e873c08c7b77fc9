CREATE TABLE data_dated (
    content VARCHAR NOT NULL, position INTEGER NOT NULL,
    "date" VARCHAR, "days" DOUBLE, "measure" VARCHAR, "stage" VARCHAR, "place" VARCHAR,
    "part" VARCHAR, "group" VARCHAR, "sex" VARCHAR, "origin" VARCHAR, "direction" VARCHAR,
    "value" DOUBLE, "season" DOUBLE, "note" VARCHAR
);
CREATE TABLE data_seasons (
    content VARCHAR NOT NULL, position INTEGER NOT NULL,
    "year" BIGINT, "series" VARCHAR, "finished" VARCHAR, "days_counted_low" DOUBLE,
    "days_counted" DOUBLE, "days_counted_high" DOUBLE, "set_by" VARCHAR, "note" VARCHAR
);
