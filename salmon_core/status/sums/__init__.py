"""How a year's verdict was worked out, as a sum that a calculator can follow."""
