"""Features that count what parses, but that people hardly ever write."""

from functools import cache, partial

import numpy as np

from tidyhook.engine.arrays import CLOSES, OPENS, Ints
from tidyhook.grammar.network import END
from tidyhook.ranking.features.batch import Batch
from tidyhook.ranking.features.declaring import Features, Group
from tidyhook.text.lexer import Lexer

FEATURES = Features[Batch, Ints | int]()


@FEATURES.measure(Group.ODDITIES)
def pitfalls(batch: Batch) -> Ints:
    """Whether it falls into one of its language's pitfalls."""
    context = batch.context
    pitfall = partial(context.language.pitfall, context.tokens, context.error_token)
    return batch.each_patch(lambda patch: pitfall(patch) is not None)


@FEATURES.measure(Group.ODDITIES)
def idle_statements(batch: Batch) -> Ints:
    """How many more statements have no effect, as `a / b` and `f(x), g(y)` have none."""
    kinds, parents = batch.strings.kinds, batch.nesting.parents
    ends, parts, acts, combines = (t[kinds] for t in _statement_tables(batch.context.tokens.lexer))
    in_block = (parents < 0) | parts[parents]
    cuts = np.flatnonzero((ends | parts) & (in_block | (kinds == END)))

    def has(flags: np.ndarray) -> np.ndarray:
        return np.asarray(np.diff(np.cumsum(flags & in_block)[cuts], prepend=0) > 0)

    is_call = (batch.roles[cuts - 1] == CLOSES) & ~has(combines)
    idle = np.zeros(len(kinds), np.bool_)
    idle[cuts] = ends[cuts] & (np.diff(cuts, prepend=-1) > 1) & ~has(acts) & ~is_call
    return batch.growth(idle)


@FEATURES.measure(Group.ODDITIES)
def idle_brackets(batch: Batch) -> Ints:
    """How many more brackets hold just one other pair, as in `((a + b))` and `{{}}`."""
    kinds, partners = batch.strings.kinds, batch.nesting.partners
    doubled = (batch.roles == OPENS) & (kinds == np.roll(kinds, -1))
    return batch.growth(doubled & (partners == np.roll(partners, -1) + 1))


@FEATURES.measure(Group.ODDITIES)
def tests_in_calls(batch: Batch) -> Ints:
    """How many more comparisons and logical operators stand directly in a call: `f(a == 1)`."""
    parents = batch.nesting.parents
    is_test = _among(batch, "== != === !== < > <= >= && || and or")
    return batch.growth(is_test & (parents > 0) & _among(batch, "NAME")[parents - 1])


@FEATURES.measure(Group.ODDITIES)
def commas_in_operands(batch: Batch) -> Ints:
    """How many more commas stand in parentheses that are an operand or a test: `a * (b, c)`."""
    parents = batch.nesting.parents
    is_operand = _among(batch, "(") & np.roll(_among(batch, "* / - + ! && || if while < >"), 1)
    return batch.growth(_among(batch, ",") & (parents > 0) & is_operand[parents])


@FEATURES.measure(Group.ODDITIES)
def lone_parentheses(batch: Batch) -> Ints:
    """How many more parentheses are around one token and are no call or test: `(a) + b`."""
    is_group = _among(batch, "(") & ~np.roll(
        _among(batch, "NAME ) ] if while switch catch print"), 1
    )
    is_short = batch.nesting.partners <= np.arange(len(is_group)) + 2
    return batch.growth(is_group & is_short & (batch.nesting.partners >= 0))


@FEATURES.measure(Group.ODDITIES)
def literal_receivers(batch: Batch) -> Ints:
    """How many more arguments begin with a literal that is an operand: `f("a".b`, `f("a" == 1`."""
    is_literal = _among(batch, "STRING NUMBER") & np.roll(_among(batch, "("), 1)
    return batch.growth(is_literal & np.roll(_among(batch, ". ( == === != !== && ||"), -1))


@FEATURES.measure(Group.ODDITIES)
def dead_statements(batch: Batch) -> Ints:
    """How many more statements follow a `return` or the like in its own block."""
    ends = np.flatnonzero(_among(batch, "NEWLINE ;") | (batch.strings.kinds == END))
    leaves = _among(batch, "return raise throw break continue") & batch.strings.leaders
    dead = np.zeros(len(leaves), np.bool_)
    dead[ends[np.searchsorted(ends, np.flatnonzero(leaves))]] = True
    goes_on = ~_among(batch, "DEDENT } case default else") & (batch.strings.kinds != END)
    return batch.growth(dead & np.roll(goes_on, -1) & (batch.strings.kinds != END))


def _among(batch: Batch, names: str) -> np.ndarray:
    """Whether each token of the strings is one of these terminals."""
    return np.asarray(_table(batch.context.tokens.lexer, names)[batch.strings.kinds])


@cache
def _table(lexer: Lexer, names: str) -> np.ndarray:
    return np.isin(lexer.names, names.split())


@cache
def _statement_tables(lexer: Lexer) -> tuple[np.ndarray, ...]:
    """By terminal: whether it ends a statement, bounds a block, has an effect, or combines."""
    names, values = lexer.names, lexer.manifest.values
    tests = ("==", "!=", "<=", ">=", "===", "!==")
    acts = [
        name in ("++", "--", ":", "@", "<-", "await", "yield")
        or (name.endswith("=") and name not in tests)
        or (name.isalpha() and name in lexer.literals and name not in (*values, "and", "or"))
        for name in names
    ]
    return (
        np.isin(names, ("NEWLINE", ";")),
        np.isin(names, ("{", "}", "INDENT", "DEDENT")) | (np.arange(len(names)) == END),
        np.array(acts),
        np.isin(names, (*tests, *", + - * / // % ** < > | & ^".split())),
    )
