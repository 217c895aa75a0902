"""Rewrites right recursion as repetition: `List -> x List | x` becomes `x* x`.

The sentences stay the same. Under right recursion, as in `S -> S S` too, the parser's stack grows
with every item. Parsing then takes quadratic time or worse. And no two places in a file have the
same stack, which slicing needs in order to cut out the text between them.
"""

from dataclasses import replace

from tidyhook.grammar.definition import (
    EMPTY,
    NEVER,
    Choice,
    Definition,
    Expression,
    Reference,
    Repeat,
    Sequence,
    either,
    leaves,
    then,
)

_MAX_LEAVES = 400
"""A larger rule stays as it is, as a repetition takes quadratic time to compile."""


def with_loops(definition: Definition) -> Definition:
    rules = {name: _looped(Reference(name), body) for name, body in definition.rules.items()}
    return replace(definition, rules=rules)


def _looped(rule: Reference, body: Expression) -> Expression:
    """Rewrite `R: R infix R | prefix R | R suffix | core` as `operand (infix operand)*`.

    An operand is `prefix* core suffix*`.
    """
    leading, plain = _split(rule, body, -1)
    if leading == NEVER or len(leaves(body)) > _MAX_LEAVES:
        return body
    (infix, prefix), (suffix, core) = _split(rule, leading, 0), _split(rule, plain, 0)
    operand = Sequence((_any_number(prefix), core, _any_number(suffix)))
    return Sequence((operand, _any_number(then(infix, operand))))


def _split(rule: Reference, expression: Expression, side: int) -> tuple[Expression, Expression]:
    """Sort the alternatives by whether the rule is their first (`side` 0) or last (-1) symbol.

    Returns those where it is, with the rule removed, and then the others. For the rule R and the
    last side, `a R | b` gives `a` and `b`.
    """
    if expression == rule:
        return EMPTY, NEVER
    if isinstance(expression, Choice):
        pairs = [_split(rule, part, side) for part in expression.parts]
        return either(pair[0] for pair in pairs), either(pair[1] for pair in pairs)
    if isinstance(expression, Sequence) and (parts := expression.parts):
        beside, rest = _split(rule, parts[side], side)
        if side:
            return then(*parts[:-1], beside), then(*parts[:-1], rest)
        return then(beside, *parts[1:]), then(rest, *parts[1:])
    return NEVER, expression


def _any_number(expression: Expression) -> Expression:
    return EMPTY if expression == NEVER else Choice((Repeat(expression), EMPTY))
