"""What follows from the constants of Massiot-Granier (2014) alone. Start with `answer.py`."""
