import os
import sys
from pathlib import Path

import pytest

from tidyhook import cli

EXAMPLES = Path(__file__).parents[2] / "examples"
GRAMMARS = {
    "sum.tidy": "S -> N O N\nO -> + | ×\nN -> 0 | 1\n",
    "dyck.tidy": "S -> ( ) | ( S ) | S S\n",
    "pair.tidy": "START -> L R\nL -> (\nR -> )\n",
    "terms.tidy": "E -> a | b | E + E | ( E )\n",
}


@pytest.fixture
def grammar(write, command):
    for path in EXAMPLES.glob("grammars/*"):
        write(path.name, path.read_bytes())
    for name, text in GRAMMARS.items():
        write(name, text)
    return lambda *arguments, **options: command("grammar", *arguments, **options)


def lines(result):
    assert result.status == 0, result.err
    return result.out.splitlines()


def test_two_holes_after_a_digit(grammar):
    found = lines(grammar("complete", "sum.tidy", "1 _ _", "--top", "0"))
    assert sorted(found) == ["1 + 0", "1 + 1", "1 × 0", "1 × 1"]
    assert lines(grammar("complete", "sum.tidy", "1 _ _", "--count")) == ["4"]
    assert len(lines(grammar("complete", "sum.tidy", "1 _ _"))) == 3


def test_the_ball_of_an_extra_closer(grammar):
    found = lines(grammar("repair", "dyck.tidy", "( ) )", "--max-edits", "1", "--top", "0"))
    assert sorted(found) == ["( ( ) )", "( )", "( ) ( )"]


def test_a_repair_with_several_alignments_comes_once(grammar):
    arguments = "repair", "pair.tidy", ") (", "--max-edits=2"
    assert lines(grammar(*arguments)) == ["( )"]
    assert lines(grammar(*arguments, "--count")) == ["1"]


def test_minimal_drops_a_patch_of_which_a_part_will_do(grammar):
    arguments = "repair", "terms.tidy", "a ( b", "--max-edits=3", "--top=0"
    assert "( a + b )" in lines(grammar(*arguments))
    found = lines(grammar(*arguments, "--minimal"))
    assert found[0] == "a + b"
    assert "( a + b )" not in found
    assert lines(grammar(*arguments, "--minimal", "--count")) == [str(len(found))]


def test_two_grammars_give_equally_many_of_three_letters(grammar):
    both = "--and", "equal-bc.tidy", "equal-ab.tidy"
    assert lines(grammar("complete", *both, "_ " * 60)) == [" ".join(sorted("abc" * 20))]
    assert lines(grammar("repair", *both, "a a b b c", "--max-edits=1")) == ["a a b b c c"]
    assert grammar("parse", *both, "a b c").status == 0
    assert grammar("parse", *both, "a b c c").status == 1


def test_a_stub_expands_fully_or_by_one_step(grammar):
    assert len(lines(grammar("complete", "sum.tidy", "<S>", "--top=0"))) == 8
    found = lines(grammar("complete", "terms.tidy", "<E>", "--top=0", "--stubs"))
    assert (set(found[:-1]), found[-1]) == ({"a", "b", "<E> + <E>", "( <E> )"}, "<E>")
    assert "1 <O> <N>" in lines(grammar("complete", "sum.tidy", "1 _ _", "--top=0", "--stubs"))
    assert grammar("parse", "sum.tidy", "1 <O> <N>").status == 0
    assert lines(grammar("repair", "pair.tidy", "<L>", "--max-edits=1")) == ["<L> )"]


def test_a_sample_is_distinct_repeatable_and_no_larger_than_the_set(grammar):
    arguments = "sample", "boolean.tidy", "_ " * 40, "-n", "25", "--seed"
    found = lines(grammar(*arguments, "7"))
    assert len(set(found)) == 25
    assert found == lines(grammar(*arguments, "7")) != lines(grammar(*arguments, "8"))
    assert len(lines(grammar("sample", "dyck.tidy", "( ) )", "--max-edits=1", "-n", "99"))) == 3


def test_no_answer_is_status_1_and_a_count_of_0(grammar):
    result = grammar("complete", "dyck.tidy", "_ _ _")
    assert (result.status, result.out, result.err) == (1, "", "tidyhook: no completion\n")
    assert lines(grammar("complete", "dyck.tidy", "_ x", "--count")) == ["0"]


def test_words_of_a_token_class_keep_their_spelling(grammar):
    assert '[ 12 , "a" ]' in lines(
        grammar("repair", "json", '[ 12 "a" ]', "--max-edits=1", "--top=0")
    )
    assert lines(grammar("complete", "json", "{ _ : 12 }")) == ["{ STRING : 12 }"]
    found = lines(grammar("complete", "alerts.ebnf", "let _ = _ _ x ;", "--top=0"))
    assert "let NAME = NAME + x ;" in found
    found = lines(grammar("complete", "alerts.ebnf", "let y = <value> + x ;", "--top=0"))
    assert all(line.startswith("let y = ") and line.endswith(" + x ;") for line in found)


def test_a_tree_has_only_the_authors_names(grammar):
    tree = ["S", "├─ N", "│  └─ 1", "├─ O", "│  └─ +", "└─ N", "   └─ 0"]
    assert lines(grammar("parse", "sum.tidy", "1 + 0")) == tree
    assert lines(grammar("parse", "sum.tidy", "1 + 0", encoding="ascii"))[2] == "|  `- 1"


def test_invalid_text_shows_its_largest_parts(grammar):
    result = grammar("parse", "dyck.tidy", ") ( ) ?")
    assert result.status == 1
    assert result.out.splitlines()[1:] == [
        ") (token 1, in no part)",
        *("S", "├─ (", "└─ )"),
        "? (token 4, in no part)",
    ]


def test_thousands_of_rules_and_deep_nesting_overflow_no_stack(grammar, write):
    chain = "".join(f"R{n} -> R{n + 1} | w{n}\n" for n in range(2000))
    write("chain.tidy", f"START -> R0\n{chain}R2000 -> end | R0")
    assert len(lines(grammar("parse", "chain.tidy", "end"))) == 2003
    assert lines(grammar("complete", "chain.tidy", "_", "--count")) == ["2001"]
    deep = "( " * 600 + "_ _ " + ") " * 600
    assert lines(grammar("complete", "dyck.tidy", deep, "--count")) == ["2"]


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_a_terminal_gets_numbers_colour_and_word_of_more(grammar, monkeypatch):
    ours, theirs = os.openpty()
    monkeypatch.setenv("TERM", "xterm")
    with open(theirs, "w") as screen, open(ours, "rb", buffering=0) as shown:
        monkeypatch.setattr(sys, "stdout", screen)
        assert cli.main(["grammar", "repair", "dyck.tidy", "(", "--top=1"]) == 0
        text = ""
        while "and more" not in text:
            text += shown.read(4096).decode()
    assert all(piece in text for piece in ("  1. ", "\x1b[1;32m", "(1 edit)"))


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        ([], "./grammar"),
        (["pars"], "nearest known one is 'parse'"),
        (["parse", "sum.tidy", "1", "+"], "put TEXT in quotes"),
        (["parse", "pyton", "x"], "nearest known one is 'python'"),
        (["parse", "gone.tidy", "x"], "gone.tidy: No such file"),
        (["parse", "shop.alerts", "x"], "ends in .ebnf or .tidy"),
        (["repair", "sum.tidy", "1", "--minmal"], "nearest known one is '--minimal'"),
        (["repair", "sum.tidy", "1", "--max-edits=-1"], "from 0 to 16"),
        (["repair", "python", "x " * 5000], "too long"),
        (["complete", "terms.tidy", "<Ex>"], "nearest known one is '<E>'"),
        (["complete", "sum.tidy", "_", "--stubs", "--and", "sum.tidy"], "cannot be used with"),
        (["train", "sum.tidy", "a.txt"], "--output MODEL"),
        (["train", "sum.tidy", "dyck.tidy", "--output", "dyck.tidy"], "would overwrite"),
    ],
)
def test_a_mistake_gets_one_line(grammar, arguments, complaint):
    result = grammar(*arguments)
    assert (result.status, result.out, result.err.count("\n")) == (2, "", 1)
    assert result.err.startswith("tidyhook: error: ")
    assert complaint in result.err


def test_help_names_the_commands_and_their_options(grammar, command):
    assert "tidyhook grammar" in command("--help").out
    assert "  sample " in grammar("--help").out
    assert "--optional-holes" in grammar("complete", "--help").out


def test_a_grammar_of_thousands_of_like_rules_is_counted(grammar, write):
    rules = "".join(f"START -> R{n}\nR{n} -> k{n} ; | k{n} ( START )\n" for n in range(2000))
    write("wide.tidy", rules)
    assert lines(grammar("complete", "wide.tidy", "_ ( _ ; )", "--count")) == [str(2000**2)]
