"""Find syntax errors and repair them."""
