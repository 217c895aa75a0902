"""Intersection of a grammar with a weighted automaton. Knows integers only."""
