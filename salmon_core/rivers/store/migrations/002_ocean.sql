-- Each import of a stock complex is one more version. `content` is its tables, as JSON.
CREATE TABLE ocean_stocks (
    stock VARCHAR, version INTEGER, name VARCHAR NOT NULL, content VARCHAR NOT NULL,
    PRIMARY KEY (stock, version)
);
