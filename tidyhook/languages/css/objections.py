"""What parses in CSS, but is hardly meant."""

import re

from tidyhook.languages.css import strays
from tidyhook.languages.css.braces import early_closer
from tidyhook.languages.css.nonsense import nonsense
from tidyhook.text.roles import Role
from tidyhook.text.splices import Patch, Splice, moved, spliced
from tidyhook.text.tokens import Tokens

_QUOTES = frozenset("\"'")
_DECLARATION = re.compile(r"\s*+[\w-]++[ \t]*+:[^{};]*+[;}]")
_STATEMENT_END = re.compile("[{};]")
_LONGEST = 2000
"""How many characters of a statement are read, on each side of a splice."""


def objection(tokens: Tokens, error_token: int, patch: Patch) -> str | None:
    text = tokens.text
    if reason := strays.objection(tokens, error_token, patch):
        return reason
    if _quotes_declaration(text, patch):
        return "it would make a declaration part of a string"
    if any(_deletes_property(tokens, splice) for splice in patch):
        return "a declaration would be lost"
    if reason := _new_nonsense(text, patch):
        return f"it would {reason}"
    if _adds_declaration_in_mid_line(tokens, patch):
        return "it would make a second declaration on the line"
    if _empties_rule(tokens, patch):
        return "it would leave a rule without declarations"
    closer = early_closer(tokens, error_token)
    if closer and patch[0].start > tokens.ends[closer]:
        return f"the indentation says that the extra brace is on line {tokens.lines[closer] + 1}"
    return None


def _quotes_declaration(text: str, patch: Patch) -> bool:
    """`color: red⏎top: 0;` → `color: red⏎"top: 0;"`"""
    is_pair = len(patch) > 1 and {patch[0].text, patch[-1].text} <= _QUOTES
    inside = text[patch[0].start : patch[-1].end]
    return is_pair and re.fullmatch(r"[\w-]++:(?!//).*|.*;", inside) is not None


def _deletes_property(tokens: Tokens, splice: Splice) -> bool:
    covered = range(tokens.at(splice.start), tokens.at(splice.end))
    keys = (index for index in covered if tokens.role(index) == Role.KEY)
    is_lost = (tokens.spelling(key) != tokens.spelling(key + 2) for key in keys)  # not `top: top:`
    return not splice.text.strip() and any(is_lost)


def _new_nonsense(text: str, patch: Patch) -> str | None:
    """In the statements at each splice. What the author wrote is not held against a repair."""
    repaired = spliced(text, patch)
    for splice in patch:
        place = moved(splice.start - 1, patch) + 1
        floor = max(place - _LONGEST, 0)
        start = max(floor, *(repaired.rfind(mark, floor, place) for mark in "{;"))
        closer = _STATEMENT_END.search(repaired, place + len(splice.text), place + _LONGEST)
        old = text[floor : splice.end + _LONGEST]
        for reason, shown in nonsense(repaired[start : closer.end() if closer else place]):
            if shown not in old:
                return reason
    return None


def _adds_declaration_in_mid_line(tokens: Tokens, patch: Patch) -> bool:
    """`a: b; c d;` → `a: b; c: d;`, where the lines around it have one declaration each."""
    text, (start, _, new) = tokens.text, patch[0]
    before = text[max(start - _LONGEST, 0) : start].rpartition("\n")[2]
    is_second = new.strip() == ":" and re.fullmatch(r"\s*+[\w-]++:[^;{]*+;\s*+[\w-]++", before)
    return bool(is_second) and not re.search(
        r";[ \t]*+[\w-]++:", text[max(start - _LONGEST, 0) : start + _LONGEST]
    )


def _empties_rule(tokens: Tokens, patch: Patch) -> bool:
    """`a⏎` → `a {}⏎`, and `a {⏎top: 0;` → `a {}⏎top: 0;`"""
    if re.search(r"\{\s*+\}|\}\s*+\{", "".join(splice.text for splice in patch)):
        return True
    return any(
        splice.text.strip() == "}"
        and tokens.spelling(tokens.at(splice.start) - 1) == "{"
        and _DECLARATION.match(tokens.text, splice.end) is not None
        for splice in patch
    )
