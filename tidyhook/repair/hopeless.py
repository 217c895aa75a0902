"""Texts that are not worth a search."""

from itertools import islice

import numpy as np

from tidyhook.languages.base import Language
from tidyhook.text.lexing.parsed import ParsedText
from tidyhook.text.lexing.roles import CLOSERS, OPENERS, Role

MAX_NESTING = 500
_MANY_STOPS = 100
_STOPS_COUNTED = 1500
_PROSE_SHARE = 0.6
"""A text is prose if more of its tokens are stops. JSON with only wrong quotes has about 0.5."""


def reason_not_to_search(language: Language, parsed: ParsedText) -> str | None:
    tokens = parsed.tokens
    steps = tokens.have(*OPENERS).astype(np.int32) - tokens.have(*CLOSERS)
    if np.cumsum(steps).max() > MAX_NESTING:
        return f"brackets nest more than {MAX_NESTING} deep"
    if not parsed.parses and tokens.role(parsed.stop) == Role.OPEN_STRING:
        return None  # the prose may be a string's
    stops = [*islice(parsed.stops(), _STOPS_COUNTED)]
    seen = stops[-1] - stops[0] if len(stops) == _STOPS_COUNTED else len(tokens)
    if len(stops) > max(_MANY_STOPS, _PROSE_SHARE * seen):
        return f"the text does not look like {language.name}"
    return None
