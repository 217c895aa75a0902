import pytest

from tests.engine.oracle import derives
from tidyhook.grammar.compiled import load_grammar
from tidyhook.grammar.definition import GrammarError
from tidyhook.grammar.ebnf import read_ebnf


def test_each_operator_means_what_the_manual_says(write):
    grammar = read_ebnf(write("g.ebnf", "all: 'a'? ('b' | 'c')* ','.'d'+ ['e'] 'f'+ ()\n"))
    assert derives(grammar, tuple("df"))
    assert derives(grammar, tuple("abcbd,deff"))
    assert not derives(grammar, tuple("d,f"))
    assert not derives(grammar, tuple("aadf"))


def test_an_import_can_be_extended_and_overridden(write):
    write("base.ebnf", "pair: left right\nleft: 'a'\nright: 'b'\n")
    grammar = read_ebnf(write("g.ebnf", "%import 'base.ebnf'\nleft |= 'c'\nright: 'd'\n"))
    assert [derives(grammar, tuple(text)) for text in ("ad", "cd", "ab")] == [True, True, False]


def test_a_template_is_repeated_for_each_argument(write):
    grammar = read_ebnf(write("g.ebnf", "all: two<a> two<two<b>>\ntwo<X>: X X\na: 'a'\nb: 'b'\n"))
    assert derives(grammar, tuple("aabbbb"))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no rules"),
        ("%version 2\na: 'a'", "version 1, not 2"),
        ("a: 'a'\nb: ('b'", "g.ebnf:2: expected '\\)'"),
        ("a: b", "b, which is not defined"),
        ("a: 'a'\na: 'b'", "defined twice"),
        ("a: a", "no sentences"),
        ("%token A /(/\na: A", "bad pattern"),
        ("%token A /a*/\na: A", "empty text"),
        ("%import 'g.ebnf'\na: 'a'", "by itself"),
        ("%import 'gone.ebnf'\na: 'a'", "No such file"),
        ("a: b<a>\nb<X>: b<b<X>>", "grow without end"),
        ("a: " + "(" * 5000, "nest"),
    ],
)
def test_a_faulty_grammar_gets_its_cause(write, text, cause):
    with pytest.raises(GrammarError, match=cause):
        load_grammar(write("g.ebnf", text))
