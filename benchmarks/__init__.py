"""Measures tidyhook from the outside, through its command. docs/performance.md has the results."""
