"""HCL's line ends. One inside a `/* */` comment does not count."""

import re

import numpy as np

from tidyhook.text.lexing.tokens import Layout, Tokens, line_ends

_ONLY_COMMENTS = re.compile(r"(?:[ \t]*+/\*(?:[^*]++|\*(?!/))*+\*/)++[ \t]*+")


def layout(tokens: Tokens) -> Layout:
    found = line_ends(tokens)
    if "/*" not in tokens.text or not len(found.places):
        return found
    places, kinds, firmness = map(np.asarray, found)
    gaps = zip(tokens.ends[places - 1].tolist(), tokens.starts[places].tolist(), strict=True)
    kept = np.array([not _ONLY_COMMENTS.fullmatch(tokens.text, *gap) for gap in gaps])
    kept[-1] = True  # the end of the text ends a line too
    return Layout(places[kept], kinds[kept], firmness[kept])


def continues(last: str) -> bool:
    """Every line end is a token, so one that a repair drops must leave the text."""
    return False
