"""The Loire plan's indicators in words. Each life cycle computes its own."""
