"""Turning a rule's recursion at its right end into repetition, which derives the same sentences.

Under `List -> x List` or `S -> S S`, a parser remembers every item that it has read. That takes
quadratic time or worse, and no two places of a file look alike, so that slicing cuts nothing.
"""

from collections.abc import Iterable
from dataclasses import replace

from tidyhook.grammar.definition import (
    EMPTY,
    Choice,
    Definition,
    Expression,
    Reference,
    Repeat,
    Sequence,
    leaves,
)

_NEVER = Choice(())
_MAX_LEAVES = 400
"""A larger rule stays as it is, as a repetition takes quadratic time to compile."""


def with_loops(definition: Definition) -> Definition:
    rules = {name: _looped(Reference(name), body) for name, body in definition.rules.items()}
    return replace(definition, rules=rules)


def _looped(rule: Reference, body: Expression) -> Expression:
    """`R: R infix R | prefix R | R suffix | core` is a list of operands, with infixes between."""
    leading, plain = _split(rule, body, -1)
    if leading == _NEVER or len(leaves(body)) > _MAX_LEAVES:
        return body
    (infix, prefix), (suffix, core) = _split(rule, leading, 0), _split(rule, plain, 0)
    operand = Sequence((_any_number(prefix), core, _any_number(suffix)))
    return Sequence((operand, _any_number(_chain(infix, operand))))


def _split(rule: Reference, expression: Expression, side: int) -> tuple[Expression, Expression]:
    """What stands beside the rule where that is first (0) or last (-1), and all the rest."""
    if expression == rule:
        return EMPTY, _NEVER
    if isinstance(expression, Choice):
        pairs = [_split(rule, part, side) for part in expression.parts]
        return _either(pair[0] for pair in pairs), _either(pair[1] for pair in pairs)
    if isinstance(expression, Sequence) and (parts := expression.parts):
        beside, rest = _split(rule, parts[side], side)
        if side:
            return _chain(*parts[:-1], beside), _chain(*parts[:-1], rest)
        return _chain(beside, *parts[1:]), _chain(rest, *parts[1:])
    return _NEVER, expression


def _either(parts: Iterable[Expression]) -> Expression:
    return Choice(tuple(part for part in parts if part != _NEVER))


def _chain(*parts: Expression) -> Expression:
    return _NEVER if _NEVER in parts else Sequence(tuple(part for part in parts if part != EMPTY))


def _any_number(expression: Expression) -> Expression:
    return EMPTY if expression == _NEVER else Choice((Repeat(expression), EMPTY))
