"""tree-sitter's trees, and the rules that take a second look at them."""
