ALTER TABLE data_fishery ADD COLUMN "rod_days" DOUBLE;
