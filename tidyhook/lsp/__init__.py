"""`--lsp`: diagnostics and ranked quick fixes for an editor, on standard input and output."""

from tidyhook.lsp.server import serve

__all__ = ["serve"]
