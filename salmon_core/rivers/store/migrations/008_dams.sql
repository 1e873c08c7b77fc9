-- A dam may give the share of the habitat above it, in place of an area for each zone.
ALTER TABLE data_barriers ADD COLUMN habitat_above DOUBLE;
