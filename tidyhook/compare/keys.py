"""A repair must not leave one key twice in an object, as a comma between a merge's sides does."""

from tidyhook.context.error import ErrorContext
from tidyhook.text.lexing.lexer import COMMENT
from tidyhook.text.splices import Patch, Splice, moved, spliced

_NEAR = 200
"""Tokens on each side of a splice. A key that is repeated further off is not the repair's doing."""


def repeated_key(context: ErrorContext, patch: Patch) -> str | None:
    """Name a key that stands on both sides of a splice once the patch is applied."""
    text = context.tokens.text
    for splice in patch[:4]:
        if not set(splice.text + text[splice.start : splice.end]).isdisjoint(",{}\"'"):
            spelt, here = _tokens_around(context, patch, splice)
            before, after = _keys(spelt, range(here, -1, -1)), _keys(spelt, range(here, len(spelt)))
            for key, place in after.items():
                if before.get(key, place) != place:
                    return f"the key {key!r} would be there twice, as after a merge"
    return None


def _tokens_around(context: ErrorContext, patch: Patch, splice: Splice) -> tuple[list[str], int]:
    """The patched text's tokens near a splice, and the first of them that ends after its start."""
    tokens = context.tokens
    index = tokens.at(splice.start)
    start = min(int(tokens.starts[max(index - _NEAR, 0)]), splice.start)
    end = max(int(tokens.ends[min(index + _NEAR, len(tokens) - 1)]), splice.end)
    near = [other for other in patch if start <= other.start and other.end <= end]
    text = spliced(tokens.text, near, start, end)
    offset = moved(splice.start, [other for other in near if other < splice]) - start
    spans = [(a, b) for kind, a, b, _ in tokens.lexer.scan(text, 0, {}) if kind != COMMENT]
    here = sum(b <= offset for _, b in spans)
    return ["", *(text[a:b] for a, b in spans), "", ""], here + 1


def _keys(spelt: list[str], places: range) -> dict[str, int]:
    """The keys at the depth of the first place, in one direction. The farthest of equals counts."""
    inward, outward = ("([{", ")]}")[:: places.step]
    keys, depth = dict[str, int](), 0
    for place in places:
        word = spelt[place]
        if place == places.start and places.step < 0 and word in "()[]{}":
            continue
        depth += bool(word) * ((word in inward) - (word in outward))
        if depth < 0:
            break
        is_key = word and spelt[place - 1] in (",", "{", "(") and spelt[place + 1] in (":", "=")
        if is_key and not depth:
            keys[word.strip("\"'")] = place
    return keys
