"""Mistakes that take in more than one token, or that lose an operator, as real commits show."""

import re

from tidyhook.text.splices import Splice
from training.damage.marks import CLOSERS, OPENERS
from training.damage.sample import NoPlaceError, Sample, insert

_LOGIC = ("&&", "||", "and", "or")
_MODIFIERS = "public private protected static final abstract async export default pub const".split()


def missing_plus(s: Sample) -> list[Splice]:
    """`"total: " count`"""
    return [s.drop(s.token("+", lambda i: "STRING" in (s.names[i - 1], s.names[i + 1])))]


def missing_operator(s: Sample) -> list[Splice]:
    """`if (a > 0 b)`, `size 3`"""
    return [s.drop(s.token(s.choice([_LOGIC, _LOGIC, ("=",), ("=",), ("?",), ("in", "==")])))]


def _condition(s: Sample) -> int:
    """The `(` of a condition."""
    return s.token("(", lambda i: s.names[i - 1] in ("if", "while"))


def bare_condition(s: Sample) -> list[Splice]:
    """`if ready {`"""
    opener = _condition(s)
    lead = " " * (s.starts[opener] == s.ends[opener - 1])
    return [s.replace(opener, lead), s.replace(s.tokens.nesting.partners[opener], "")]


def unbalanced_condition(s: Sample) -> list[Splice]:
    """`if (a) || (b)) {`, `if (a && (b || c) {`"""
    opener = _condition(s)
    closer = int(s.tokens.nesting.partners[opener])
    if s.names[opener + 1] == "(" and s.rng.random() < 0.4:
        return [s.drop(opener)]
    if s.names[closer - 1] != ")":
        raise NoPlaceError
    return [s.drop(closer)]


def missing_block_opener(s: Sample) -> list[Splice]:
    """`if (ready)⏎go();⏎}`"""
    return [s.drop(s.token("{", lambda i: s.ends_line(i) and s.names[i - 1] in (")", "else")))]


def no_turbofish(s: Sample) -> list[Splice]:
    """`parse<u8>()`"""
    return [s.drop(s.token(["::"], lambda i: s.names[i + 1] == "<"))]


def mirrored_bracket(s: Sample) -> list[Splice]:
    """`"rows": ]`"""
    index = s.mostly(0.6, OPENERS + CLOSERS, lambda i: s.names[i] in OPENERS and s.ends_line(i))
    return [s.replace(index, (CLOSERS + OPENERS)[(OPENERS + CLOSERS).index(s.names[index])])]


def closed_too_early(s: Sample) -> list[Splice]:
    """`"rows": []⏎1,⏎]`"""
    index = s.token(OPENERS, s.ends_line)
    return [insert(s.ends[index], CLOSERS[OPENERS.index(s.names[index])])]


def swapped_words(s: Sample) -> list[Splice]:
    """`class final Bits`"""

    def is_pair(index: int) -> bool:
        following = s.names[index + 1]
        return following.isalpha() and following in s.lexer.literals and not s.ends_line(index)

    index = s.token([*_MODIFIERS, "not", "is", "else"], is_pair)
    return [s.replace(index, s.names[index + 1]), s.replace(index + 1, s.names[index])]


def wrong_keyword(s: Sample) -> list[Splice]:
    """`extends A extends B`, `else x > 0:`"""
    others = {"implements": "extends", "elif": "else", "of": "on", "let": "new", "in": "is"}
    index = s.token(others)
    return [s.replace(index, others[s.names[index]])]


def doubled_key(s: Sample) -> list[Splice]:
    """`pool: pool: 1`"""
    index = s.token(
        where=lambda i: s.leads(i) and s.names[i + 1] in (":", "=") and s.spelling(i + 2)
    )
    return [insert(s.starts[index], s.text[s.starts[index] : s.starts[index + 2]])]


def mark_inside_string(s: Sample) -> list[Splice]:
    """`"name:" 1`"""
    index = s.token(["STRING"], lambda i: s.names[i + 1] in ":," and s.ends[i] == s.starts[i + 1])
    end = s.ends[index]
    return [Splice(end - 1, end + 1, s.text[end] + s.text[end - 1])]


def early_quote(s: Sample) -> list[Splice]:
    """`"Farsi (Iran")`"""
    _, closer = s.string(lambda text: text[-1] in ")]}")
    return [Splice(closer - 1, closer + 1, s.text[closer] + s.text[closer - 1])]


def turned_comparison(s: Sample) -> list[Splice]:
    """`a => b`"""
    index = s.token([">=", "<="])
    return [s.replace(index, s.names[index][::-1])]


def semicolon_for_comma(s: Sample) -> list[Splice]:
    """`{ a: 1;⏎b: 2 }`"""
    return [s.replace(s.token(",", s.ends_line), ";")]


def wrapped_statement(s: Sample) -> list[Splice]:
    """`total = a +⏎b`"""
    parents = s.tokens.nesting.parents
    index = s.token(
        [*"+-*/=", *_LOGIC], lambda i: parents[i] < 0 and not s.ends_line(i) and not s.leads(i)
    )
    line = [i for i in s.tokens.line_of(index) if s.names[i] == s.names[index] and parents[i] < 0]
    after = s.names[index] == "=" or s.rng.random() < 0.5
    margin = s.margin(index) + s.choice(["", "  ", "    ", "        "])
    places = [i - (not after) for i in (line if s.rng.random() < 0.5 else [index])]
    return [Splice(s.ends[before], s.starts[before + 1], f"\n{margin}") for before in places]


def two_statements_on_a_line(s: Sample) -> list[Splice]:
    """`a = 1 b = 2`"""

    def fits(index: int) -> bool:
        gap = s.text[s.ends[index - 2] : s.starts[index]]
        return s.names[index - 1] == "NEWLINE" and bool(s.spelling(index - 2)) and gap.isspace()

    index = s.token(where=fits)
    return [Splice(s.ends[index - 2], s.starts[index], " ")]


def unclosed_field_string(s: Sample) -> list[Splice]:
    """`f"{count} rows`"""
    index = s.token(["FSTRING_END"], lambda i: len(s.spelling(i)) == 1)
    return [s.replace(index, "")]


def unclosed_field(s: Sample) -> list[Splice]:
    """`${count rows`"""
    return [
        s.replace(s.token("}", lambda i: re.search("(?:FSTRING|TEMPLATE)_", s.names[i + 1])), "")
    ]


def single_quoted(s: Sample) -> list[Splice]:
    """`println('done')`"""
    return [
        Splice(at, at + 1, "'") for at in s.string(lambda text: re.fullmatch(r"[\w %.:]{2,}", text))
    ]


def bad_escape_in_long_string(s: Sample) -> list[Splice]:
    """A Windows path between triple quotes."""
    index = s.token(where=lambda i: s.spelling(i).startswith('"""') and "\\\\" in s.spelling(i))
    doubled = re.compile(r"\\\\").finditer(s.text, s.starts[index], s.ends[index])
    return [Splice(match.start(), match.start() + 1, "") for match in doubled]


def _closing_tag(s: Sample) -> int:
    """Its `<`."""
    return s.token("<", lambda i: s.names[i + 1 : i + 4] == ["/", "NAME", ">"])


def missing_closing_tag(s: Sample) -> list[Splice]:
    index = _closing_tag(s)
    start, end = s.line(index)
    if s.leads(index) and s.ends[index + 3] == end:
        return [Splice(start, end + 1, "")]
    return [Splice(s.starts[index], s.ends[index + 3], "")]


def wrong_closing_tag(s: Sample) -> list[Splice]:
    index = _closing_tag(s) + 2
    return [s.replace(index, s.choice(["div", "span", "h3", s.spelling(index)[:-1] or "b"]))]


def unclosed_operand(s: Sample) -> list[Splice]:
    """`round(a * (1 - b, 2)`"""
    partners = s.tokens.nesting.partners
    return [
        s.drop(s.token(")", lambda i: s.names[partners[i] - 1] in "*/+-" and s.names[i + 1] != ")"))
    ]


def unclosed_inner_call(s: Sample) -> list[Splice]:
    """`expect(min(1, 2).toBe(1)`, `if (get("a" == 1)`"""
    parents = s.tokens.nesting.parents
    return [
        s.drop(
            s.token(")", lambda i: s.names[parents[parents[i]]] == "(" and s.names[i + 1] != ")")
        )
    ]


def unclosed_type_arguments(s: Sample) -> list[Splice]:
    """`Map<string, Set<number> = …`"""
    return [s.drop(s.token(">", lambda i: s.starts[i] == s.ends[i - 1]))]


def bare_address(s: Sample) -> list[Splice]:
    """`url = https://example.org`"""
    return [
        Splice(at, at + 1, "")
        for at in s.string(lambda text: re.fullmatch(r"https?://[\w./-]+|\d+(\.\d+){2,}", text))
    ]


def wrapped_hash(s: Sample) -> list[Splice]:
    """A long value without spaces, broken by a terminal's width."""
    opener, closer = s.string(lambda text: len(text) > 30 and " " not in text)
    return [insert(s.rng.choice([closer, s.rng.randrange(opener + 10, closer)]), "\n")]


def half_an_array_header(s: Sample) -> list[Splice]:
    """`[bin]]`"""
    index = s.token("[", lambda i: s.leads(i) and s.names[i + 1] == "[")
    return [s.replace(s.choice([index, int(s.tokens.nesting.partners[index])]), "")]


def misspelt_operator(s: Sample) -> list[Splice]:
    """`a ! b`, `a !=== b`"""
    index = s.token(["!=", "!==", "==", "===", "&&", "||", "=>", "+="])
    word = s.spelling(index)
    return [s.replace(index, s.choice([word[:-1], word[0], word + word[-1]]))]


def definer_on_method(s: Sample) -> list[Splice]:
    """`class A { function add() {} }`"""

    def is_method(index: int) -> bool:
        closer = s.tokens.nesting.partners[index + 1]
        return s.leads(index) and s.names[index + 1] == "(" and s.names[closer + 1] in ("{", ":")

    return [insert(s.starts[s.token(["NAME"], is_method)], "function ")]


def arrow_for_colon(s: Sample) -> list[Splice]:
    """`function f() -> number {`"""
    return [s.replace(s.token(":", lambda i: s.names[i - 1] == ")"), " ->")]


def missing_call(s: Sample) -> list[Splice]:
    """`new ArrayList<>;`, `def area:`"""
    index = s.token("(", lambda i: s.names[i + 1] == ")")
    return [Splice(s.starts[index], s.ends[index + 1], "")]


def bare_template(s: Sample) -> list[Splice]:
    """`fetch(${base}/users)`, or its last backtick as another quote."""
    first = s.token(["TEMPLATE_START"])
    last = s.names.index("TEMPLATE_END", first)
    if s.tokens.lines[first] != s.tokens.lines[last]:
        raise NoPlaceError
    if s.rng.random() < 0.5:
        return [s.replace(last, s.choice("\"'"))]
    return [s.replace(first, ""), s.replace(last, "")]
