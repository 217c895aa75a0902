"""The one place that decides whether a single repair may be written."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from tidyhook.objections.alterations import Alteration, Kind, Proposal
from tidyhook.objections.inventing import invents_value
from tidyhook.objections.keys import repeated_key
from tidyhook.objections.missing import missing_text
from tidyhook.objections.pieces import Standing, text_of
from tidyhook.objections.precedents import has_precedent
from tidyhook.objections.witnesses import unwitnessed
from tidyhook.results import NEEDS_VALUE
from tidyhook.text.offsets import UNDECODED
from tidyhook.thresholds import HOPELESS, UNRIVALLED

_LONGEST_SHOWN = 30


class Objection(NamedTuple):
    reason: str
    spoils_file: bool = False
    """Whether text is missing or doubled, so that no other repair of the file is applied either."""
    can_be_waived: bool = False
    """Whether `--unsafe-fixes` writes the repair all the same."""


def objection(proposal: Proposal, confidence: float, *, has_rival: bool = True) -> Objection | None:
    """`has_rival` is false if no other likely repair is as safe."""
    context, patch = proposal.context, proposal.patch
    invents = invents_value(context.parsed, proposal.edits)
    if missing := missing_text(context, patch) or repeated_key(proposal):
        return Objection(f"{NEEDS_VALUE}, and {missing}" if invents else missing, spoils_file=True)
    if invents:
        return Objection(NEEDS_VALUE)
    if _drops_undecoded_byte(proposal):
        return Objection("it would drop a byte that is no UTF-8, which may be any character")
    doubted = _doubted(proposal)
    deleted = (
        p for each in doubted if each.kind in (Kind.DELETED, Kind.REPLACED) for p in each.old
    )
    if any(piece.standing == Standing.COMMENT for piece in deleted):
        return Objection("it would delete a comment")
    if loss := next((each for each in doubted if each.loses_words), None):
        return Objection(f"it would {_described(proposal, loss)}")
    if reason := _language_objection(proposal):
        return Objection(reason)
    if confidence < HOPELESS:
        return Objection("no small repair seems right")
    if doubted:
        reason = (
            f"it would {_described(proposal, doubted[0])}, and nothing shows that this is meant"
        )
        return Objection(reason, can_be_waived=True)
    is_guess = confidence < (context.language.manifest.likely if has_rival else UNRIVALLED)
    return Objection("it is only a guess", can_be_waived=True) if is_guess else None


def is_doubted(proposal: Proposal) -> bool:
    """Whether it lacks a witness, or is hardly meant. An invented value may well be meant."""
    context = proposal.context
    if invents_value(context.parsed, proposal.edits):
        return False
    return bool(_language_objection(proposal) or _doubted(proposal))


def _drops_undecoded_byte(proposal: Proposal) -> bool:
    text, patch = proposal.context.tokens.text, proposal.patch
    old = sum(len(UNDECODED.findall(text, splice.start, splice.end)) for splice in patch)
    return old > sum(len(UNDECODED.findall(splice.text)) for splice in patch)


def _language_objection(proposal: Proposal) -> str | None:
    context = proposal.context
    error = context.tokens, context.error_token
    return context.language.objection(*error, proposal.patch, context.committed)


@lru_cache(4)
def _doubted(proposal: Proposal) -> Sequence[Alteration]:
    """Ranking asks this of an error's first few candidates, and their objections ask again."""
    return [each for each in unwitnessed(proposal) if not has_precedent(proposal, each)]


def _described(proposal: Proposal, alteration: Alteration) -> str:
    old = text_of(proposal.context.tokens.text, alteration.old)
    new = text_of(proposal.scan.text, alteration.new)
    return alteration.kind.value.format(old=_shown(old), new=_shown(new))


def _shown(text: str) -> str:
    shown = " ".join(text[: 10 * _LONGEST_SHOWN].split())
    return repr(shown if len(shown) <= _LONGEST_SHOWN else f"{shown[: _LONGEST_SHOWN - 3]}...")
