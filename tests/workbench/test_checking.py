from pathlib import Path

import pytest

from tidyhook import languages
from tidyhook.languages.own import OwnLanguage

ROOT = Path(__file__).parents[2]
NOTATIONS = ROOT / "tidyhook/workbench/notations"
SHIPPED = [
    *ROOT.glob("examples/*/*.tidy"),
    *ROOT.glob("examples/*/*.ebnf"),
    *NOTATIONS.glob("*.ebnf"),
]


@pytest.fixture
def check(write, command):
    def check(name, text):
        write(name, text)
        return command("grammar", "check", name)

    return check


def test_the_shipped_grammars_have_no_faults(command):
    for name in [*map(str, SHIPPED), *languages.names()]:
        result = command("grammar", "check", name)
        assert (result.status, result.out.endswith(": no errors.\n")) == (0, True), result.out


def test_the_grammars_of_grammars_accept_what_the_readers_do():
    notations = {n: OwnLanguage(n, str(NOTATIONS / f"{n}.ebnf")) for n in ("ebnf", "tidy")}
    for path in [*SHIPPED, *ROOT.glob("grammars/*/*.ebnf")]:
        assert notations[path.suffix[1:]].fault(path.read_text("utf-8")) is None, path
    odd = "  a note on `->`\n \n  A->b `|` |= ||\nB ->\n  --- \n-> ->\n"
    assert notations["tidy"].fault(odd) is None


def test_each_kind_of_faulty_rule_is_named_with_its_line(check):
    result = check("g.ebnf", "list: itme | loop\nitem: 'a'\nloop: loop 'b'\n")
    assert result.status == 1
    assert result.out.splitlines() == [
        "g.ebnf:1: error: itme is undefined; did you mean item?",
        "g.ebnf:2: error: item is unreachable from list",
        "g.ebnf:3: error: loop is unproductive: each alternative needs a rule that never ends",
        "Checked g.ebnf: 3 errors.",
    ]


def test_a_token_that_looks_like_a_rule_is_only_a_warning(check):
    result = check("g.tidy", "Expr -> ( Exrp ) | X\n")
    assert result.status == 0
    assert "warning: Exrp is undefined, so it is a token; did you mean Expr?" in result.out


def test_a_grammar_without_sentences_names_its_rule(check):
    result = check("g.tidy", "S -> S a\n---\na\n")
    assert (result.status, "S is unproductive" in result.out) == (1, True)


@pytest.mark.parametrize(
    ("name", "text", "repaired"),
    [
        ("g.tidy", "A note.\nB -> true | false |\n---\nB ->|", "+ B -> true | false\n"),
        ("g.tidy", "S -> a | | b\n", "+ S -> a | b\n"),
        ("g.tidy", "S -> fun -> b\n", "it is written `->`"),
        ("g.ebnf", "list: '[' (item ',')* ']'\nitem 'a' | list\n", "+ item: 'a' | list\n"),
        ("g.ebnf", "list: ('a' | 'b'\n", "+ list: ('a' | 'b')\n"),
        ("g.ebnf", "list: 'a' | 'b\n", "+ list: 'a' | 'b'\n"),
        ("g.ebnf", "list ::= 'a'\n", "+ list : 'a'\n"),
        ("g.ebnf", "%tokn A /a/\nlist: A\n", "+ %token A /a/\n"),
    ],
)
def test_the_engine_repairs_a_malformed_grammar(check, name, text, repaired):
    result = check(name, text)
    assert result.status == 1
    assert repaired in result.out


def test_a_mistake_beyond_the_notation_keeps_its_own_message(check):
    result = check("g.ebnf", "%token A /(/\na: A\n")
    assert (result.status, result.out[:29]) == (1, "g.ebnf:1: error: bad pattern:")


def test_samples_are_parsed_repaired_or_completed(check):
    result = check("g.tidy", "S -> ( ) | ( S )\n---\n( )\n\n( ( )\n( _\n_ (\n")
    assert result.status == 1
    assert [line for line in result.out.splitlines() if not line.startswith(" ")] == [
        "g.tidy:3: ok: ( )",
        "g.tidy:5: error: does not parse: ( ( )",
        "g.tidy:6: ok: ( _",
        "g.tidy:7: error: no completion of: _ (",
        "Checked g.tidy and 4 samples: 2 errors.",
    ]
    assert ". ( ( ) )  (1 edit)\n" in result.out
