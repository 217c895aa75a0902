"""Alterations that other authors made in the same situation. Training counts them."""

import re
from collections.abc import Iterator

import numpy as np

from tidyhook.context.changes import Change
from tidyhook.objections.alterations import Alteration, Kind, Proposal
from tidyhook.objections.pieces import Piece, Standing
from tidyhook.objections.witnesses.wording import is_declaration, quoted_as
from tidyhook.text.code import is_declarer
from tidyhook.text.lexer import COMMENT
from tidyhook.text.reading import Slip
from tidyhook.text.roles import CLOSERS, DIVIDERS, OPENERS, Role
from tidyhook.text.tokens import Tokens

_DELETIONS = (Slip.STRAY_END, Slip.STRAY_START, Slip.STRAY_LINE)
_FEW_KEYS = 3


def has_precedent(proposal: Proposal, alteration: Alteration) -> bool:
    """The narrowest situation that the model knows decides."""
    table = proposal.context.model.precedents
    return next((table[key] for key in situations(proposal, alteration) if key in table), False)


def situations(proposal: Proposal, alteration: Alteration) -> list[str]:
    """Keys of the table, the narrowest first: `REPLACED = with == by edit between NAME NAME`.

    A reading is a situation by itself, so it has a broad key too, unless it loses words.
    What others did says nothing of a word that may be half of a name.
    """
    tokens = proposal.context.tokens
    if alteration.loses_words and any(_may_be_part_of_name(tokens, p) for p in alteration.old):
        return []
    edit = _cause(proposal, alteration)
    slip = edit.reading.slip if edit.reading else None
    means = slip.name if slip and slip not in _DELETIONS else "edit"
    broad = f"{alteration.kind.name} {_subject(proposal, alteration)} by {means}"
    narrow = f"{broad} between {' '.join(_neighbours(tokens, edit))}"
    return [narrow] if alteration.loses_words or means == "edit" else [narrow, broad]


def _may_be_part_of_name(tokens: Tokens, piece: Piece) -> bool:
    """The `2` of `2nd = 1` and the `my` of `my var = 1`, but not the `int` of `int a = 1`."""
    if piece.standing != Standing.NAME or is_declarer(piece.text):
        return False
    tokens.deadline.check()
    at = tokens.at(piece.offset)
    sides = (other for other in (at - 1, at + 1) if 0 <= other < len(tokens))
    return any(
        tokens.role(other) == Role.NAME and tokens.lines[other] == tokens.lines[at]
        for other in sides
    )


def _cause(proposal: Proposal, alteration: Alteration) -> Change:
    """The edit that is nearest to the alteration."""
    pieces, tokens = alteration.old or alteration.new, proposal.context.tokens
    offset = pieces[0].offset if pieces else 0
    return min(proposal.edits, key=lambda edit: abs(edit.span(tokens)[0] - offset))


def _neighbours(tokens: Tokens, edit: Change) -> Iterator[str]:
    """The role of the token on each side, if on the same line. Brackets and dividers are alike."""
    start, end = edit.span(tokens)
    left = tokens.written(tokens.at(start) - 1, -1)
    right = tokens.written(min(int(np.searchsorted(tokens.starts, end)), len(tokens) - 1), 1)
    gaps = (tokens.ends[left], start), (end - 1, tokens.starts[right])
    for index, (a, b) in zip((left, right), gaps, strict=True):
        role = tokens.role(index)
        if role == Role.END or "\n" in tokens.text[a:b]:
            yield "EDGE"
        else:
            yield "MARK" if role in (*OPENERS, *CLOSERS, *DIVIDERS) else role.name


def _subject(proposal: Proposal, alteration: Alteration) -> str:
    kind, old, new = alteration
    if kind in (Kind.QUOTED, Kind.COMMENTED):
        first = _named(proposal, old[0]) if proposal.context.language.is_data else "code"
        return f"{quoted_as(proposal, alteration)} from {first}"
    if kind in (Kind.KEYED, Kind.UNQUOTED):
        text, end = proposal.context.tokens.text, old[-1].offset + len(old[-1].text)
        amount = "one" if len(old) == 1 else "several"
        is_parted = re.compile(r"[ \t]+[^\s#]").match(text, end)  # `cd site`, but not `ports`
        return f"{amount} from {old[0].standing.name.lower()}" + " before a word" * bool(is_parted)
    if not old and not new:
        edit, tokens = _cause(proposal, alteration), proposal.context.tokens
        return (
            "some"
            if edit.reading
            else f"{tokens.role(edit.first - 1).name} {edit.spelling(tokens)}"
        )
    if kind in (Kind.PARTED, Kind.UNITED):
        mark = _cause(proposal, alteration).spelling(proposal.context.tokens)
        return f"{'declaration' if is_declaration(*old) else 'names'} with {mark}"
    sides = (" ".join(_named(proposal, piece) for piece in side[:3]) for side in (old, new))
    return " with ".join(filter(None, sides))


def _named(proposal: Proposal, piece: Piece) -> str:
    """A mark or keyword by its spelling, and other text by what it is: `text`, `used-name`."""
    lexer = proposal.scan.lexer
    if not proposal.context.counts[piece.text] and piece.text + piece.text[-1] in lexer.literals:
        return f"{piece.text} or longer"  # nothing tells `==` from `===`
    if (piece.kind != COMMENT and piece.text in lexer.literals) or piece.standing == Standing.STRAY:
        return piece.text
    if piece.standing != Standing.NAME:
        return piece.standing.name.lower()
    if is_declarer(piece.text):
        return "declarer"
    if proposal.context.is_used_elsewhere(piece.text):
        return "used-name"
    text, end = proposal.context.tokens.text, piece.offset + len(piece.text)
    if text[piece.offset - 1 : piece.offset].isalnum() or text[end : end + 1].isalnum():
        return "part-of-word"  # the `2` of `2nd`
    is_value = piece.text.isdigit() and proposal.context.language.is_data
    return "keystrokes" if len(piece.text) <= _FEW_KEYS and not is_value else "name"
