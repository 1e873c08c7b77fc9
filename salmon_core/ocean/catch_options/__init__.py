"""The next three years at sea, and the chance of meeting the egg limits under each catch."""
