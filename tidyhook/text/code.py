"""Telling code, prose, debris and values apart where no grammar can, as in a broken line."""

import re

from tidyhook.text.splices import Splice

_CODE = re.compile(
    r"""^\s*+(?: [\w.\[\]"'-]++\ *+(?:[-+:]?=(?!=)|\(|\{)   # total = 0, run(a)
               | [@\[}]\S*$ | \#                            # @cache, }, # note
               | (?:def|class|import|from|return|if|for|while|try|with|pass|raise)\b )
      | [;{]$ | \w[(\[] | [=-]> | \s(?:[+*/%<>?&|]{1,2}|[=!<>]?==?)\s""",
    re.VERBOSE,
)
_DEBRIS = re.compile(
    r"""\s*(?: :[wqx]q?!? | \^[A-Z] | ZZ                                         # an editor's
             | (?:<{7}|>{7}|\|{7})[ ].* | ={7} | @@[-+\d, ]+@@ | \\[ ]No[ ]newline.*  # git's
             | ```\w* | </[\w:-]+> | <(?:code|pre|br|style|script|content)>          # a page's
             | <(?P<tag>[\w:-]+)[ ]name=[^>]*>.*</(?P=tag)>                      # an agent's
             | enter[ ]code[ ]here
             | >>> | (?:In|Out)[ ]?\[\d*\]: | \d{1,3}\. | \d{1,5}[ ]?[:|→-]       # a margin's
        )\s*""",
    re.VERBOSE,
)
_ADDRESS = re.compile(r"\b[a-zA-Z]++://[\w./?=&%#:@~-]*[\w/]")
GROUPED_NUMBER = re.compile(
    r"(?<![\w.])[1-9]\d{0,2}(?=([ ,]))(?:\1\d{3})*?\1(?:0\d\d)(?:\1\d{3})*\b"
)
"""`1,000` and `2 500 000`. A group that begins with 0 is no number of its own."""
_DOTTED_NUMBER = re.compile(r"\w\.\d")
_LONGEST_ADDRESS, _LONGEST_NUMBER = 100, 20


def is_code(line: str) -> bool:
    """`n => n * 2` and `rows = []` are code. `Not found` and `https://example.org` are not."""
    return _CODE.search(line[:400]) is not None


def is_debris(text: str) -> bool:
    """Whether a tool or a paste left this: `:wq`, `>>>>>>> main`, `</content>` or a code fence."""
    return all(map(_DEBRIS.fullmatch, [*filter(str.strip, text.split("\n"))] or [""]))


def is_inside_value(text: str, splice: Splice) -> bool:
    """Whether a splice parts what was typed as one value: `0x1A`, `9:30`, `https://example.org`."""
    start, end, new = splice
    sides = text[max(start - 1, 0) : start] + text[end : end + 1]
    is_glued = sides.isalnum() if start == end else sides.isdigit() and text[start:end] != " "
    is_glued |= start == end and _DOTTED_NUMBER.match(text, max(start - 1, 0)) is not None
    if len(sides) == 2 and is_glued and new.strip():
        return True
    numbers = GROUPED_NUMBER.finditer(text, max(start - _LONGEST_NUMBER, 0), end + _LONGEST_NUMBER)
    if any(number.start() <= start and end < number.end() for number in numbers):
        return True
    addresses = _ADDRESS.finditer(text, max(start - _LONGEST_ADDRESS, 0), end + _LONGEST_ADDRESS)
    return "://" in text[max(start - _LONGEST_ADDRESS, 0) : end + 9] and any(
        found.start() < start and end < found.end() for found in addresses
    )
