"""Finding the candidates for one error: a slice, its readings, the lattice and the search."""
