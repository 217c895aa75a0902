"""Builds the models in `grammars/`. docs/ranking.md says how to run it."""
