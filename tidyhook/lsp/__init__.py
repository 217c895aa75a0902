"""`--lsp`: diagnostics and ranked quick fixes for an editor, on standard input and output."""
