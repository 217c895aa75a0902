import pytest

from tests.engine.oracle import derives
from tidyhook.grammar.compiled import load_grammar
from tidyhook.grammar.definition import GrammarError

TYPED = """
START -> Value<Type>
Value<Type> -> Value<Type> + Value<Type> | zero Type
Type -> Int | Text
Int -> int
Value<Int> -> 1
Value<Text> -> hello | show Value<Int>
"""


@pytest.mark.parametrize(
    ("text", "valid", "invalid"),
    [
        ("A note.\n  START -> a START | b\nSTART->c\n", ["a a b", "a c"], ["a", "note."]),
        ("A -> a\nB -> b A", ["a", "b a"], ["b", ""]),
        ("START -> `|` `->` `START` || |= `", ["| -> START || |= `"], ["|"]),
        ("Use `->` for an arrow.\nS -> a", ["a"], ["for an arrow."]),
        ("START -> A B\nA -> a | ε\nB ->", ["", "a"], ["ε"]),
        ("S -> `ε`", ["ε"], [""]),
        ("\ufeffS -> a\r\n---\r\nS -> b\r\n", ["a"], ["b"]),
        ("START -> A\nA -> B | a\nB -> A | B b", ["a b b"], ["b"]),
        (TYPED, ["1 + zero int", "show 1 + hello", "zero Text"], ["1 + hello", "zero Text + 1"]),
        ("START -> P<A,B>\nP<A,B> -> A B A\nA -> a | b c\nB -> x | y", ["b c y b c"], ["a x b c"]),
        ("S -> List<int> a<b", ["List<int> a<b"], [""]),
    ],
)
def test_the_notation(write, text, valid, invalid):
    definition = load_grammar(write("g.tidy", text)).definition
    assert [s for s in valid + invalid if derives(definition, tuple(s.split()))] == valid


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no rules"),
        ("Only a note.\n---\nS -> a", "no rules"),
        ("START -> START", "g.tidy: the grammar has no sentences"),
        ("S -> a\nS -> a |", "g.tidy:2: an alternative is empty"),
        ("-> a", "one name"),
        ("A B -> a", "one name"),
        ("A -> a -> b", "a second '->'"),
        (b"S -> \xff", "not UTF-8"),
        ("X -> " + "a | " * 200 + "a\nY -> " + "b | " * 200 + "b\nE<X,Y> -> X", "instances"),
    ],
)
def test_a_faulty_grammar_gets_its_cause(write, text, cause):
    with pytest.raises(GrammarError, match=cause):
        load_grammar(write("g.tidy", text))
