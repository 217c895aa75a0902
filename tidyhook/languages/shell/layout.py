"""Where a command's line ends."""

import re

import numpy as np
from numpy.typing import NDArray

from tidyhook.languages.shell.scanner import AFTER_COMMAND
from tidyhook.text.lexing.tokens import Layout, Tokens, line_ends

_CONTINUATION = re.compile(r"(?:[ \t]*+\\\n)++[ \t]*+")


def layout(tokens: Tokens) -> Layout:
    """A NEWLINE after each line, unless a backslash joins the next to it.

    One also stands for the `;` that `if (a) then` lacks, and ends the here-document in `END)`.
    """
    text, places = tokens.text, np.asarray(line_ends(tokens).places, np.int32)
    gaps = zip(tokens.ends[places - 1].tolist(), tokens.starts[places].tolist(), strict=True)
    is_end = np.array([not _CONTINUATION.fullmatch(text, *gap) for gap in gaps], np.bool_)
    is_end[-1:] = True

    def among(*names: str) -> NDArray[np.bool_]:
        return tokens.among([tokens.lexer.kinds[name] for name in names])

    is_closed = among("]]", "ARITHMETIC", ")", "}", "fi", "done", "esac")[:-1]
    is_unmarked = among("HERE_TEXT")[:-1] | (is_closed & among(*AFTER_COMMAND)[1:])
    places = np.union1d(places[is_end], np.flatnonzero(is_unmarked) + 1).astype(np.int32)
    kinds = np.full(len(places), tokens.lexer.newline, np.int32)
    return Layout(places, kinds, np.zeros(len(places), np.uint8))


def continues(last: str) -> bool:
    return last in ("PIPE", "CONNECTIVE")
