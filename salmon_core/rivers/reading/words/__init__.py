"""What a header or a label says. Only this folder knows the words. Start with `lexicon.py`."""
