"""What a confidence means for `--fix`. docs/results.md has what it then writes."""

HOPELESS = 0.25
"""Below this, no repair is applied."""
LIKELY = 0.5
"""Below this, a repair is held back, unless `--unsafe-fixes` is given."""
UNRIVALLED = 0.34
"""The same, for a repair whose likely rivals all lack a witness, or delete more."""
UNCHECKED = 0.7
"""The same, in a language that only tree-sitter judges."""
GUESS = 0.8
"""Below this, a repair is marked for review, and is kept from a file that stays broken."""
UNSAFE = "; --unsafe-fixes writes it"
"""Ends the reason of a top repair that lacks only a witness, or only some confidence."""
