"""The tokens of a text, and how far our own grammar gets with them."""
