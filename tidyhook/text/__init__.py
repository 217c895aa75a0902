"""The machinery of text, which all languages share: splices, lines, tokens and parsing."""
