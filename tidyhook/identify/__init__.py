"""Telling what a file is: its language by its name, and by its text what no repair is for."""
