-- `recipe` is JSON: levers, data version, fits and seed. `returns` is what they gave when saved:
-- for each year, the sorted returns of every trajectory, as a compressed NumPy file.
CREATE TABLE scenarios (
    id VARCHAR PRIMARY KEY, river VARCHAR NOT NULL, name VARCHAR NOT NULL, note VARCHAR NOT NULL,
    created TIMESTAMP NOT NULL, recipe VARCHAR NOT NULL, returns BLOB NOT NULL
);
