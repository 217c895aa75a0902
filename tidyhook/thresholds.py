"""What a confidence means. The threshold of `--fix` itself is in each model."""

UNSAFE_THRESHOLD = 0.5
"""What `--unsafe-fixes` asks: that the repair is likelier good than not."""
HOPELESS = 0.25
"""Below this, no small repair seems right."""
UNSAFE = "; --unsafe-fixes writes it"
"""Ends the reason of a repair that is not sure enough, or whose file stays broken."""
