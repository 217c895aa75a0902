"""Grammar files, read and compiled to flat integer tables. Nothing here imports numpy."""
