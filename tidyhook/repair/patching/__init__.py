"""Turning a candidate into a patch of the text, and giving it a title."""
