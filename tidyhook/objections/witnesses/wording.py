"""The words themselves as a witness: they read as text, or as a slip of the finger."""

import re
from collections import Counter

from tidyhook.objections.alterations import Alteration, Kind, Proposal
from tidyhook.objections.pieces import SYNTAX, Piece, Standing, text_of
from tidyhook.objections.witnesses.likeness import is_among_strings
from tidyhook.text.code import is_code, is_declarer, is_type
from tidyhook.text.lines import line_end, line_start
from tidyhook.text.manifest import usual
from tidyhook.text.reading import Slip
from tidyhook.text.roles import DIVIDERS, OPENERS, STRINGS, Role
from tidyhook.text.splices import moved
from tidyhook.text.tokens import Tokens

_VALUE = re.compile(
    r"(?i:true|false|yes|no|on|off|null|nil|none|undefined|nan|-?inf(?:inity)?|0x[\da-f]+)"
    r"|[-+]?[\d_]*\.?[\d_]+\.?|[*&!][\w-]+"
)
_ARITHMETIC = re.compile(r"[\d.()]+(?: [-+*/] [\d.()]+)+")
_GAP = re.compile(r"(?<![.!?])  ")
"""Where two lines may have been joined. After a full stop, two spaces are only a habit."""
_UNFINISHED = re.compile(r": [A-Z][a-z]*+ .*(?: [A-Za-z]+){3},? *\n")
_STRUCTURE = re.compile(r"[,\[\]{}]|[:=](?:\s|$)|^-\s")
_SENTENCE, _SENTENCE_SPACES = re.compile(r"""[A-Z][a-z]+ [a-z]|.* ["']"""), 3
"""`Release notes` and `echo "a` begin sentences, and `web image` may be a value and a key."""
_FEW_KEYS = 3
_QUOTINGS = {Slip.QUOTE, Slip.ESCAPE_QUOTES, Slip.OUTER_QUOTES, Slip.MOVED_QUOTE}


def quoted_as(proposal: Proposal, alteration: Alteration) -> str:
    """What was there before it became text or a comment: "value", "code", "sentence" or "text".

    `null`, `5 * 60` and `*alias` are values. Words are code if the file uses them as names.
    """
    context, old = proposal.context, alteration.old
    bare = text_of(context.tokens.text, old)
    if _VALUE.fullmatch(bare) or _ARITHMETIC.fullmatch(bare):
        return "value"
    if not context.language.is_data:
        words = Counter(re.findall(r"\w+", bare))
        in_use = sum(n for word, n in words.items() if context.is_used_elsewhere(word, n))
        is_statement = alteration.kind == Kind.COMMENTED and (
            old[0].standing in SYNTAX or "_" in bare
        )
        if is_code(bare) or is_statement or (in_use and 2 * in_use >= words.total()):
            return "code"
    is_sentence = _SENTENCE.match(bare) or bare.count(" ") >= _SENTENCE_SPACES
    if is_sentence and not _GAP.search(bare):
        return "sentence"
    is_entry = bare.endswith(":") and (_GAP.search(bare) or bare[0].islower())
    return "code" if is_entry else "text"  # `name: web image: nginx` may be two lines


def is_meant_as_text(proposal: Proposal, alteration: Alteration, tokens: Tokens) -> bool:
    """The words are no names in this file, and they stand where it has text."""
    if quoted_as(proposal, alteration) in ("value", "code") or _QUOTINGS.isdisjoint(proposal.slips):
        return False
    bare = text_of(proposal.context.tokens.text, alteration.old)
    if proposal.context.language.is_data:  # it has no variables, so bare words can only be text
        is_text = not _STRUCTURE.search(bare)
    else:  # `"Press "Save" now"`
        is_text = not {Slip.ESCAPE_QUOTES, Slip.OUTER_QUOTES}.isdisjoint(proposal.slips)
    is_one_value = not _GAP.search(bare) and "\n" not in bare
    return is_one_value and (
        is_text or is_among_strings(tokens, tokens.at(alteration.new[0].offset))
    )


def is_inside_text(proposal: Proposal, tokens: Tokens, at: int) -> bool:
    """Lines are indented into a block of text that goes on below them."""
    last = moved(proposal.patch[-1].end, proposal.patch)
    return proposal.slips == [Slip.SHIFT_TEXT] and tokens.ends[at] > line_end(tokens.text, last)


def ends_sentence(proposal: Proposal) -> bool:
    """A line is indented to go on with one that stops in mid-sentence: `a: Staff of the⏎lab`."""
    if proposal.slips != [Slip.SHIFT_TEXT] or len(proposal.patch) > 1:
        return False
    text, start = proposal.context.tokens.text, proposal.patch[0].start
    above = _UNFINISHED.search(text, line_start(text, max(start - 1, 0)), start)
    return bool(above and re.fullmatch(r"[\w ,.]+", text[start : line_end(text, start)]))


def is_declaration(first: Piece, second: Piece) -> bool:
    """`int a` and `Path file` have a type and a name."""
    is_class = first.text[0].isupper() and not first.text.isupper() and second.text[0].islower()
    return (is_declarer(first.text) or is_class) and not is_type(second.text)


def are_two_names(proposal: Proposal, first: Piece, second: Piece) -> bool:
    """They are no declaration, and the file uses one of them without the other: `f(a b)`.

    An `=` between them needs a witness of its own, so it asks for no more here.
    """
    context = proposal.context
    together = context.pairs[first.text, second.text]
    is_used = any(context.is_used_elsewhere(piece.text, together) for piece in (first, second))
    assigns = context.tokens.lexer.having(Role.ASSIGNMENT)
    is_assigned = any(kind in assigns for edit in proposal.edits for kind in edit.kinds)
    return (is_used or is_assigned or is_type(second.text)) and not is_declaration(first, second)


def is_stray_key(proposal: Proposal, piece: Piece) -> bool:
    """A letter that the file has no use for stands between a mark and a line's edge: `go();x`."""
    context, text, at = proposal.context, proposal.context.tokens.text, piece.offset
    before, after = (
        text[line_start(text, at) : at].strip(),
        text[at + 1 : line_end(text, at)].strip(),
    )
    marks = ")]};" + "[{," * piece.text.isalpha()
    is_outside = (not after and before[-1:] in marks) or (not before and after[:1] in marks)
    is_value = piece.text.isdigit() and context.language.is_data
    is_key = len(piece.text) == 1 and piece.standing != Standing.COMMENT and not is_value
    return is_key and is_outside and not context.is_used_elsewhere(piece.text)


def is_left_over(proposal: Proposal, piece: Piece) -> bool:
    """It stands where a statement or an item is over: `go();-`, `go();jk`, `rows = [.`"""
    context, tokens = proposal.context, proposal.context.tokens
    at, end = tokens.at(piece.offset), piece.offset + len(piece.text)
    if tokens.text[end : line_end(tokens.text, end)].strip():
        return False
    if tokens.role(at) == Role.ACCESSOR:  # no name is there for it to follow
        return tokens.role(at - 1) in (*OPENERS, *DIVIDERS)
    is_glued = tokens.role(at - 1) == Role.TERMINATOR and tokens.ends[at - 1] == piece.offset
    is_slight = len(piece.text) <= _FEW_KEYS and piece.standing in (
        Standing.NAME,
        Standing.OPERATOR,
    )
    return bool(is_glued and is_slight) and not context.is_used_elsewhere(piece.text)


def joins_string(tokens: Tokens, at: int) -> bool:
    """The space in `"failed: " reason` shows that the two are to be joined, and so does a chain.

    `"/" + name "/"` has the same operator one operand away.
    """
    is_spaced = re.search(r" [\"']$", tokens.spelling(at - 1)) or re.match(
        r"[\"'] ", tokens.spelling(at + 1)
    )
    joiners = tokens.lexer.manifest.joiners or usual().joiners
    sides = (step for step in (-1, 1) if 0 <= at + 2 * step < len(tokens))
    is_chain = any(
        tokens.spelling(at + 2 * step) == tokens.spelling(at)
        and tokens.role(at + step) == Role.NAME
        and tokens.role(at - step) in STRINGS
        for step in sides
    )
    is_joiner = tokens.spelling(at) in joiners and tokens.role(at) == Role.OPERATOR
    return is_joiner and (bool(is_spaced) or is_chain)
