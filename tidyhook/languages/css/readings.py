"""Other ways to read a token, where a mark in it or beside it changes what the token is."""

import re
from collections.abc import Iterator

from tidyhook.text.lexing.tokens import Tokens
from tidyhook.text.lines import line_end
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Splice

_IN_VALUE = [
    (r"[\w-]++(?P<at>:)[ \t]*+$", ";"),  # color: red:
    (r"[\w-]++(?P<at>:)[ \t]++\S", ""),  # border: 1px solid: red
    (r"var(?P<at>)--", "("),  # color: var--main)
]
_AT_PROPERTY = [
    (r"[a-z-]++(?P<at> )[a-z-]++:", "-"),  # font size: 1em
    (r"[a-z-]++:(?P<at>:)", ""),  # color:: red
]
_AT_LINE = [
    (r"(?P<at>/(?!\*)|\*/?|\\\*) (?:(?!/\*).)*\*/[ \t]*+$", "/*"),  # / note */
]
"""(a pattern from the token on, what takes the place of its group `at`)"""


def at_token(tokens: Tokens, index: int) -> Iterator[Reading]:
    text, start, word = tokens.text, int(tokens.starts[index]), tokens.spelling(index).rstrip()
    if word.startswith("//") and "*/" not in word:  # `// note` → `/* note */`
        end, gap = start + len(word), " " * word.startswith("// ")
        splices = Splice(start, start + 2, "/*"), Splice(end, end, f"{gap}*/")
        yield Reading(splices, "write the comment as /* … */")
    if tokens.spelling(index - 1) in ("{", ";"):
        patterns = _AT_PROPERTY
    else:
        patterns = [] if tokens.leaders[index] else _IN_VALUE
    for pattern, new in patterns + _AT_LINE * bool(tokens.leaders[index]):
        if found := re.compile(pattern).match(text, start, line_end(text, start)):
            yield Reading((Splice(*found.span("at"), new),), reflows=True)
