"""Makes our grammar stop where expat does, though the tokens there are sound."""

from tidyhook.languages.xml.readings import trials
from tidyhook.text.lexing.tokens import FIRM, Layout, Tokens


def layout(tokens: Tokens) -> Layout:
    """A MISALIGNED before a token that expat rejects, as the `</b>` of `<a></b>` is.

    Another goes where the next error would be once that one is mended. A repair must get there.
    """
    found = trials(tokens.text)
    offsets = [found.shown_at, found.next_error()] if found else []
    rejected = sorted({tokens.at(offset) for offset in offsets if offset is not None})
    places = [place for place in rejected if not _stops_grammar(tokens, place)]
    return Layout(places, [tokens.lexer.misaligned] * len(places), [FIRM] * len(places))


def _stops_grammar(tokens: Tokens, index: int) -> bool:
    """A malformed token does so by itself, and so does text at the very start."""
    kind, lexer = tokens.kinds[index], tokens.lexer
    is_malformed = index < len(tokens) - 1 and kind not in lexer.accepted
    return is_malformed or (index == 0 and kind == lexer.kinds["TEXT"])
