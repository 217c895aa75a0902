"""Features that count what parses, but that people hardly ever write."""

import numpy as np

from tidyhook.engine.arrays import Ints
from tidyhook.ranking.features.batch import Batch
from tidyhook.ranking.features.declaring import Features, Group
from tidyhook.text.lexing.roles import CLOSERS, OPERATORS, Role

FEATURES = Features[Batch, Ints | int]()
_ENDS = (Role.LINE_END, Role.TERMINATOR)
_BRACES, _STEPS = (Role.BLOCK_OPENER, Role.BLOCK_CLOSER), (Role.INDENT, Role.DEDENT)
_ACTS = (Role.ASSIGNMENT, Role.UPDATE, Role.COLON, Role.KEYWORD, Role.HEADER, Role.CLAUSE)
_TESTS = (Role.COMPARISON, Role.CONNECTIVE)


@FEATURES.measure(Group.ODDITIES)
def idle_statements(batch: Batch) -> Ints:
    """How many more statements have no effect, as `a / b` and `f(x), g(y)` have none."""
    is_indented = batch.context.tokens.lexer.indent >= 0  # then braces hold only data
    parents, ends = batch.nesting.parents, batch.have(*_ENDS)
    bounds = batch.have(*(_STEPS if is_indented else _BRACES), Role.END)
    in_block = (parents < 0) | bounds[parents]
    cuts = np.flatnonzero((ends | bounds) & (in_block | batch.have(Role.END)))

    def count(*roles: Role) -> np.ndarray:
        return np.diff(np.cumsum(batch.have(*roles) & in_block)[cuts], prepend=0)

    def has(*roles: Role) -> np.ndarray:
        return count(*roles) > 0

    is_call = batch.have(*CLOSERS)[cuts - 1] & ~has(Role.OPERATOR, Role.COMPARISON, Role.SEPARATOR)
    acts = has(*_ACTS, Role.EXIT, Role.DEFINER) | is_call
    names = batch.have(Role.NAME)
    declares = (names & np.roll(names, 1))[cuts - 1]  # `Path a`
    declares |= (count(Role.COMPARISON) > 1) & ~has(Role.CONNECTIVE)  # `List<Path> a`
    acts |= declares & (not is_indented)
    acts |= is_indented & batch.have(Role.OPERATOR)[np.append(0, cuts[:-1] + 1)]  # a decorator
    idle = np.zeros(len(ends), np.bool_)
    idle[cuts] = ends[cuts] & (np.diff(cuts, prepend=-1) > 1) & ~acts
    return batch.growth(idle)


@FEATURES.measure(Group.ODDITIES)
def commas_in_operands(batch: Batch) -> Ints:
    """How many more separators stand in a group that is an operand or a test: `a * (b, c)`."""
    parents = batch.nesting.parents
    follows = np.roll(batch.have(Role.OPERATOR, Role.NEGATION, Role.HEADER, *_TESTS), 1)
    is_operand = batch.have(Role.GROUP_OPENER) & follows
    return batch.growth(batch.have(Role.SEPARATOR) & (parents > 0) & is_operand[parents])


@FEATURES.measure(Group.ODDITIES)
def dead_statements(batch: Batch) -> Ints:
    """How many more statements follow a `return` or the like in its own block."""
    ends = np.flatnonzero(batch.have(*_ENDS, Role.END))
    leaves = batch.have(Role.EXIT) & batch.strings.leaders
    dead = np.zeros(len(leaves), np.bool_)
    dead[ends[np.searchsorted(ends, np.flatnonzero(leaves))]] = True
    goes_on = ~batch.have(*_STEPS, Role.BLOCK_CLOSER, Role.CLAUSE, Role.END)
    return batch.growth(dead & np.roll(goes_on, -1) & ~batch.have(Role.END))


def _are_groups(batch: Batch) -> np.ndarray:
    """Whether each token opens a group that is no call and no header's condition."""
    owners = Role.NAME, Role.SOFT_KEYWORD, Role.DEFINER, *CLOSERS
    follows_owner = np.roll(batch.have(*owners), 1)
    return np.asarray(
        batch.have(Role.GROUP_OPENER) & ~follows_owner & (batch.nesting.partners >= 0)
    )


@FEATURES.measure(Group.ODDITIES)
def bare_groups(batch: Batch) -> Ints:
    """How many more groups have no operator to hold together: `!(a.b) || c`."""
    parents = batch.nesting.parents
    holds = batch.have(*OPERATORS, *_ACTS, Role.SEPARATOR, Role.DEFINER) & (parents >= 0)
    is_bare = np.bincount(parents[holds], minlength=len(parents)) == 0
    return batch.growth(_are_groups(batch) & is_bare & ~np.roll(batch.have(Role.HEADER), 1))
