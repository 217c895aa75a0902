"""Which witness vouches for which alteration. docs/care.md states the rule."""

from tidyhook.objections.alterations import Alteration, Kind, Proposal, alterations
from tidyhook.objections.pieces import SYNTAX, Standing
from tidyhook.objections.witnesses import committed, grammar, likeness, wording
from tidyhook.text.splices import moved
from tidyhook.text.tokens import Tokens


def unwitnessed(proposal: Proposal) -> list[Alteration]:
    """The alterations that only a precedent could still vouch for."""
    found = alterations(proposal)
    # To comment code out again would undo what the author has just done.
    if not found or (
        committed.was_committed(proposal) and not any(each.loses_words for each in found)
    ):
        return []
    tokens = proposal.scan.tokens()
    return [each for each in found if not _has_witness(proposal, each, tokens)]


def _has_witness(proposal: Proposal, alteration: Alteration, tokens: Tokens) -> bool:
    """`tokens` are those of the repaired text."""
    tokens.deadline.check()
    kind, old, new = alteration
    if kind == Kind.MOVED:
        return likeness.suits_outline(proposal) or likeness.joins_list(proposal, tokens)
    if kind == Kind.PARTED:
        return wording.are_two_names(proposal, *old)
    if kind == Kind.UNITED:
        return wording.is_declaration(*old)
    if not old and not new:
        return False
    at = tokens.at(new[0].offset if new else moved(old[0].offset, proposal.patch))
    if kind == Kind.KEYED:
        return (
            likeness.is_key_elsewhere(tokens, at)
            or likeness.is_among_keys(proposal, tokens, at)
            or grammar.heads_block(tokens, at)
        )
    if kind == Kind.QUOTED:
        return (
            wording.is_inside_text(proposal, tokens, at)
            or wording.ends_sentence(proposal)
            or wording.is_meant_as_text(proposal, alteration, tokens)
            or likeness.restores_line_end(proposal, tokens)
        )
    if kind == Kind.COMMENTED:
        is_bare = old[0].standing != Standing.TEXT and not proposal.context.language.is_data
        return is_bare and wording.quoted_as(proposal, alteration) == "sentence"
    if kind == Kind.UNQUOTED or max(len(old), len(new)) > 1:
        return False
    if not new and (grammar.is_typed_twice(proposal, *old) or wording.is_left_over(proposal, *old)):
        return True
    if any(piece.standing not in SYNTAX for piece in (*old, *new)):
        return not new and wording.is_stray_key(proposal, old[0])
    return (
        (bool(new) and grammar.is_only_choice(proposal, new[0].kind))
        or (not old and likeness.has_own_model(proposal))
        or (not old and wording.joins_string(tokens, at))
        or likeness.is_phrase_elsewhere(tokens, at, bool(new))
        or likeness.begins_like_sibling(proposal, alteration, tokens, at)
    )
