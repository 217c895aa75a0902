"""Finding, reading, decoding and writing files."""
