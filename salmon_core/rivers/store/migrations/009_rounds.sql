CREATE TABLE data_rules (
    content VARCHAR NOT NULL, position INTEGER NOT NULL,
    "year" BIGINT, "rule" VARCHAR, "quota" DOUBLE, "expected_run" DOUBLE, "note" VARCHAR
);

-- Users' own compliance schemes, as JSON, and the name of the installation's (at most one row).
CREATE TABLE schemes (name VARCHAR PRIMARY KEY, scheme VARCHAR NOT NULL);
CREATE TABLE scheme_in_force (name VARCHAR NOT NULL);

-- What editors decided for a river in a year's round, as JSON.
CREATE TABLE reviews (year INTEGER NOT NULL, river VARCHAR NOT NULL, review VARCHAR NOT NULL);

-- Closed rounds. Nothing changes them, except that `river` follows a renaming.
CREATE TABLE editions (
    year INTEGER, number INTEGER, closed TIMESTAMP NOT NULL, closed_by VARCHAR NOT NULL,
    scheme VARCHAR NOT NULL, PRIMARY KEY (year, number)
);
CREATE TABLE edition_rivers (
    year INTEGER NOT NULL, number INTEGER NOT NULL, river VARCHAR NOT NULL, entry VARCHAR NOT NULL
);
