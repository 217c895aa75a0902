"""What a confidence means for `--fix`. docs/care.md has the figures behind these."""

HOPELESS = 0.25
"""Below this, no repair is applied."""
LIKELY = 0.5
"""Below this, a repair is applied only if it changes nothing but punctuation and layout."""
GUESS = 0.8
"""Below this, a repair is marked for review, and is kept from a file that stays broken."""
