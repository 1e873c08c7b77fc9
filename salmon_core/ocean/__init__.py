"""The ocean phase of a stock complex, after Massiot-Granier (2014)."""
