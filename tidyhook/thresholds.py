"""What a confidence means. docs/results.md has what `--fix` then writes."""

THRESHOLD = 0.55
"""What `--fix` asks, unless a language's manifest asks more."""
HOPELESS = 0.25
"""Below this, not even `--unsafe-fixes` applies a repair."""
GUESS = 0.8
"""Below this, the report marks a repair for review."""
UNSAFE = "; --unsafe-fixes writes it"
"""Ends the reason of a repair that is not sure enough, or whose file stays broken."""
