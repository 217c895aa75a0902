"""What a patch does is read from the text before and after. ⟦old¦new⟧ marks each splice."""

import pytest
from damaging import MARK

from tidyhook import languages
from tidyhook.compare import Comparer
from tidyhook.ranking.storing import model_of
from tidyhook.repair.working import WorkingText
from tidyhook.text.splices import Splice


def compared(name, marked, committed=None):
    language, text = languages.load(name), MARK.sub(r"\1", marked)
    starts = ((len(MARK.sub(r"\1", marked[: m.start()])), m) for m in MARK.finditer(marked))
    patch = tuple(Splice(start, start + len(m[1]), m[2]) for start, m in starts)
    working = WorkingText(language, model_of(language), language.parse(text), committed)
    return Comparer(working.next_error()).of(patch)


@pytest.mark.parametrize(
    ("name", "marked", "loss"),
    [
        ("json", '{"a": 30⟦s¦⟧}\n', "delete '30s'"),
        ("json", '[\n  "left"\n⟦  "left"\n¦⟧]\n', "delete 'left'"),
        ("javascript", "y = ⟦-¦⟧x ** 2\n", "delete '-'"),
        ("python", "⟦def ¦⟧describe(ready⟦¦)⟧\n", "delete 'def'"),
        ("python", "⟦my ¦⟧size = 1\n", "delete 'my'"),
        ("python", "⟦2¦⟧nd = 1\n", "delete '2nd'"),
        ("python", "x = [1, 2⟦ 3¦⟧]\n", "delete '3'"),
        ("python", "f = lambda a: ⟦return ¦⟧a\n", "delete 'return'"),
        ("lua", "local walk = function ⟦walk¦⟧(a) walk(a) end\n", "delete 'walk'"),
        ("python", "⟦¦import b\n⟧from a import (\n⟦import b\n¦⟧    c,\n)\n", "move 'import b'"),
    ],
)
def test_a_word_that_goes_or_moves_is_lost(name, marked, loss):
    change = compared(name, marked)
    assert change.lost
    assert change.loss == loss


@pytest.mark.parametrize(
    ("name", "marked"),
    [
        ("python", "def f(x):\n    ⟦retrun¦return⟧ x\n"),
        ("python", "import⟦¦ ⟧os\nx = (\n"),
        ("python", "x = 0⟦¦o⟧755\n"),
        ("python", "⟦function¦def⟧ f():\n    pass\n"),
        ("python", "def f(x):\n    return ⟦return ¦⟧x\n"),
        ("python", "x = 1\n⟦:wq\n¦⟧"),
        ("json", '{"a": ⟦True¦true⟧}\n'),
        ("json", '{"a": ⟦0x1A¦26⟧}\n'),
        ("json", '{"a": ⟦¦0⟧.5}\n'),
        ("java", "class A { void f() { go();⟦x¦⟧\n} }\n"),
        ("javascript", "class A {\n  ⟦function ¦⟧add(a, b) { return a }\n}\n"),
        ("lua", "if a then b() ⟦else c then¦elseif c then⟧ d() end\n"),
        ("xml", "<a>salt ⟦&¦&amp;⟧ pepper</a>\n"),
        ("xml", "<a><b>1</⟦c¦b⟧></a>\n"),
    ],
)
def test_an_exception_is_shown_from_the_text(name, marked):
    change = compared(name, marked)
    assert change.gone or change.come
    assert not change.lost
    assert not change.invents


@pytest.mark.parametrize(
    ("name", "marked", "invents"),
    [
        ("python", "x =⟦¦ 0⟧\n", True),
        ("python", "x =⟦¦ None⟧\n", True),
        ("python", "x =⟦¦ []⟧\n", True),
        ("toml", 'x =⟦¦ ""⟧\n', True),
        ("python", "def f⟦¦()⟧:\n    go()\n", False),
        ("python", "if a:⟦¦ pass⟧\n", False),
        ("python", "for row ⟦¦in ⟧rows:\n    go(row)\n", False),
    ],
)
def test_a_name_or_value_that_comes_is_invented(name, marked, invents):
    assert compared(name, marked).invents == invents


def test_the_last_commit_gives_back_one_line_and_not_several():
    assert not compared("python", "x =⟦¦ 5⟧\n", committed="x = 5\n").invents
    marked = "a()\n⟦¦if b:\n    c()\n⟧else:\n    d()\n"
    assert compared("python", marked, committed=MARK.sub(r"\2", marked)).invents


@pytest.mark.parametrize(
    ("name", "marked", "unexcused"),
    [
        ("python", 'f("a b⟦¦"⟧)\n', ""),
        ("python", 'f("say ⟦¦\\⟧"hi⟦¦\\⟧" now")\n', ""),
        ("json", '{"a": ⟦¦"⟧Not found⟦¦"⟧}\n', ""),
        ("python", "⟦¦# ⟧Add up all the rows\n", ""),
        ("python", "⟦//¦#⟧ x = 1\n", ""),
        ("json", '{"a": ⟦¦"⟧5 * 60⟦¦"⟧}\n', "turn '5 * 60' into text"),
        ("python", 'a = b = 1\nf(⟦¦"⟧a b⟦¦"⟧)\n', "turn 'a b' into text"),
        ("python", "⟦¦# ⟧total = a b\n", "turn 'total = a b' into a comment"),
        ("json", '["a⟦" "¦ ⟧b"]\n', "make one string of two"),
        ("yaml", "a: 1\n⟦# ¦⟧b:\n  c: 1\n", "bring back what is commented out"),
        (
            "python",
            '"""Sums.\nx = 1\ny = f(x)\n⟦¦"""\n⟧',
            "take lines of code into a string or a comment",
        ),
    ],
)
def test_words_pass_between_code_and_text_only_by_an_exception(name, marked, unexcused):
    assert compared(name, marked).recasts.unexcused == unexcused


def test_an_oddity_counts_only_if_the_patch_brings_it_in():
    assert "throw away" in compared("javascript", "if (a⟦¦,⟧ b) {}\n").oddity
    assert compared("javascript", "if (a, b⟦¦)⟧ {}\n").oddity is None


def test_the_end_of_a_comment_above_does_not_excuse_a_new_one():
    marked = "/* Sums. */\n⟦¦// ⟧export function total(rows) {\n"
    assert "into a comment" in compared("javascript", marked).recasts.unexcused
