"""The machinery of text, which all languages share.

The files here know only characters, lines and splices. `lexing/` makes tokens of them, and `trees/`
asks tree-sitter. `verdict/` and `readings/` hold what a language says of a text.
"""
