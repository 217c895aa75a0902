"""Whether the code around a repair also compiles. It is never run."""

import re

from tidyhook.languages.python.cpython import error_of, parser_fault
from tidyhook.text.fitness import Fitness

_MAX_COMPILED = 4000


def fitness(text: str, start: int, end: int) -> Fitness:
    """See `Language.fitness`. Only the top-level statements around the span are compiled."""
    top_level = re.compile(r"\n(?=(?!el(?:se|if)|except|finally)\w)")
    floor = max(start - _MAX_COMPILED, 0)
    above = [match.end() for match in top_level.finditer(text, floor, start)]
    below = top_level.search(text, end)
    code = text[above[-1] if above else 0 : below.end() if below else len(text)]
    if len(code) > _MAX_COMPILED:
        return Fitness.UNKNOWN
    if error_of(code):
        return Fitness.REJECTED if parser_fault(code) else Fitness.PARSES
    return Fitness.COMPILES
