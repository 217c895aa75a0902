import sysconfig
from pathlib import Path

import pytest

from tidyhook import languages

PYTHON = languages.load("python")
NEWER = [
    "type Pair[T: (int, str), *Ts = *tuple[int], **P = [int]] = tuple[T, T]",
    "class Box[T = int](Base):\n    def map[U](self, f) -> U: ...",
    "if ready: type Id = int",
    'f"{row["name"]!r:>{width}} {"\\n".join(f"{x}" for x in xs)}"',
    'f"{\n    value  # a comment\n}"',
    'f"a \\\n{row["name"]}"',
    "t'{name=}' rt'\\d{n}'",
    "try:\n    go()\nexcept* A, B,:\n    pass",
    "try:\n    go()\nexcept ValueError, error:\n    pass",
    "lazy from json import loads\nlazy = 1",
    "flat = [*row for row in rows], {**part for part in parts}",
    "match n:\n    case +1 | -1:\n        pass",
]
BROKEN = [
    "type Pair[] = int",
    "def first[T U](pair): pass",
    "def first[*Ts: int](pair): pass",
    'f"{row["name"] row}"',
    'f"{row["name"]!x}"',
    "t'{}'",
    'f"a\\n\n  b {c}\\n\n  d"',
    "try:\n    go()\nexcept A, B as error:\n    pass",
    "x = lazy import json",
    "[**row for row in rows]",
    "x = type Id = int",
]


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
@pytest.mark.parametrize("text", NEWER)
def test_newer_syntax_is_valid(text, newline):
    assert PYTHON.fault(f"{text}\n".replace("\n", newline)) is None
    assert PYTHON.parse(f"{text}\n").parses


@pytest.mark.parametrize("text", BROKEN)
def test_broken_newer_syntax_is_not(text):
    assert PYTHON.fault(f"{text}\n")


@pytest.mark.parametrize("text", NEWER)
def test_the_fault_below_newer_syntax_is_the_real_one(text):
    fault = PYTHON.fault(f"{text}\nwhile busy\n    wait()\n")
    assert (fault.offset, fault.message) == (len(f"{text}\nwhile busy"), "expected ':'")


def test_a_valid_file_that_newer_syntax_is_in_loads_no_numba(python):
    code = "import sys, tidyhook.languages as l; assert not l.load('python').fault('type X = int')"
    assert python("-c", f"{code}; assert 'numpy' not in sys.modules").status == 0


def test_the_grammar_accepts_the_top_modules_of_the_standard_library():
    paths = sorted(Path(sysconfig.get_path("stdlib")).glob("*.py"))[::3]
    assert [p.name for p in paths if not PYTHON.parse(p.read_text("utf-8")).parses] == []
    assert len(paths) > 30


@pytest.mark.parametrize(
    "text",
    [
        "if a:\n\tb\n\tif c:\n\t\td\n\x0ce\n",
        "x = 1 + \\\n  2\nif x:  # \\\n    y = (\n1)\n",
        "नमस्ते = e\u0301 = 1if x else 0x_f\n",
        "match = case = type = print = lazy = _\n",
    ],
)
def test_odd_but_valid_layout_and_names_parse(text):
    assert PYTHON.fault(text) is None
    assert PYTHON.parse(text).parses
