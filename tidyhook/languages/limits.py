"""How large a file or a cell may be, to keep a verdict within 1 GB, and what its size costs."""

# CPython's parser takes up to 1,400 bytes for each statement or operand, so code is also limited
# by the marks that come between those.
CODE_MEBIBYTES = 6
CODE_MARKS = 700_000
DATA_MEBIBYTES = 32
_MARKS = b"\n!%&(*+,-./:;<=>@[^{|~"

VERDICT_SPEED = {"css": 4, "json": 12, "markdown": 12, "notebook": 4, "xml": 12}
"""How many times faster than code these files are judged. Fast ones need fewer processes."""
SECONDS_PER_MEGABYTE = {"xml": 1.5, "yaml": 0.6}
"""The least time that a search takes. With a smaller budget, none is started."""


def too_large(size: int, is_code: bool) -> str | None:
    """Say why so many bytes are not parsed, if they are not."""
    mebibytes = CODE_MEBIBYTES if is_code else DATA_MEBIBYTES
    return f"it is larger than the limit of {mebibytes} MiB" if size > mebibytes << 20 else None


def too_dense(code: bytes) -> str | None:
    """Say why code such as a million times `a;` is not parsed, if it is not."""
    if len(code) <= CODE_MARKS:
        return None
    lone_returns = code.count(b"\r") - code.count(b"\r\n")
    marks = len(code) - len(code.translate(None, _MARKS)) + lone_returns
    return f"it has over {CODE_MARKS:,} lines and punctuation marks" if marks > CODE_MARKS else None
