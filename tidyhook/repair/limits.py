"""Texts that are not worth a search."""

from itertools import islice

import numpy as np

from tidyhook.languages.draft import Draft

MAX_NESTING = 500
_MANY_BREAKS = 100
_BREAKS_COUNTED = 1500
_PROSE_SHARE = 0.6
"""Of tokens that cannot follow the one before. JSON with the wrong quotes throughout has half."""


def reason_not_to_search(draft: Draft) -> str | None:
    tokens, lexer = draft.tokens, draft.tokens.lexer
    steps = tokens.among(set(lexer.closers)).astype(np.int32) - tokens.among(set(lexer.openers))
    if np.cumsum(steps).max() > MAX_NESTING:
        return f"brackets nest more than {MAX_NESTING} deep"
    breaks = [*islice(draft.breaks(), _BREAKS_COUNTED)]
    seen = breaks[-1] - breaks[0] if len(breaks) == _BREAKS_COUNTED else len(tokens)
    if len(breaks) > max(_MANY_BREAKS, _PROSE_SHARE * seen):
        return f"the text does not look like {draft.language.name}"
    return None
