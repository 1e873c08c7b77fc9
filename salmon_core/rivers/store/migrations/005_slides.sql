-- A river's presentation. `slide` is JSON: the kind of chart, its settings, its note, its address.
CREATE TABLE slides (
    id VARCHAR PRIMARY KEY, river VARCHAR NOT NULL, position INTEGER NOT NULL,
    slide VARCHAR NOT NULL
);
