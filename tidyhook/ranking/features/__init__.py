"""The features that rank a candidate. `table.py` puts them together."""
