"""What `--fix` declines to write, and the reasons that it gives.

A `--fix` that never wrote anything would decline all of it. So each such test has a control: a
similar text that must be fixed, with ⟦old¦new⟧ around the change.
"""

import ast
import json
import random
import re
import tomllib
from collections import Counter

import pytest
from damaging import MARK, SUFFIXES, damaged, errors_of, valid_texts

import tidyhook
from tidyhook import languages
from tidyhook.report.model import choose_repairs
from tidyhook.results import apply_repairs


def written(name, text, min_confidence=0):
    errors = errors_of(name, text, min_confidence=min_confidence)
    return apply_repairs(text, filter(None, choose_repairs(errors, min_confidence)))


def assert_fixed(name, marked):
    before, after = MARK.sub(r"\1", marked), MARK.sub(r"\2", marked)
    assert before != after
    assert written(name, before) == after


def reasons(name, text, **options):
    errors = errors_of(name, text, **options)
    return " / ".join(str(e.repairs[0].reason if e.repairs else e.reason) for e in errors)


@pytest.mark.parametrize(
    ("name", "text", "cause", "control"),
    [
        (
            "python",
            "def total(rows):\n    return add(rows[0],\n",
            "cut off",
            "def total(rows):\n    return add(rows[0], 1⟦¦)⟧\n\n\nx = 1\n",
        ),
        (
            "javascript",
            "function f(a) {\n  if (a) {\n    send(a.id\n",
            "cut off",
            "function f(a) {\n  if (a) {\n    send(a.id⟦¦)⟧;\n  }\n}\n",
        ),
        (
            "javascript",
            'test("min", () => {\n  expect(min(5\n',
            "cut off",
            'test("min", () => {\n  expect(min(5)⟦¦)⟧;\n});\n',
        ),
        (
            "json",
            '{"rows": [{"id": 1}, {"id": 2\n',
            "cut off",
            '{"rows": [{"id": 1}, {"id": 2⟦¦}⟧]}\n',
        ),
        ("toml", 'hosts = [\n  "a",\n  "b\n', "cut off", 'hosts = [\n  "a",\n  "b⟦¦"⟧\n]\n'),
        (
            "json",
            '[\n  {"id": 1},\n  ...\n  {"id": 9}\n]\n',
            "left out",
            '[\n  {"id": 1}⟦¦,⟧\n  {"id": 9}\n]\n',
        ),
        (
            "javascript",
            "class A {\n  run() {\n    go();\n  // ... rest unchanged\n}\n",
            "left out",
            "class A {\n  run() {\n    go();\n⟦¦  }\n⟧}\n",
        ),
        (
            "json",
            '{\n  "a": 1,\n    "b": 2\n  },\n  "c": 3\n}\n',
            "opens a block",
            '{\n  "a":⟦¦ {⟧\n    "b": 2\n  },\n  "c": 3\n}\n',
        ),
        (
            "java",
            "class A {\n  void f() {\n    a();\n      b();\n    }\n  }\n}\n",
            "opens a block",
            "class A {\n  void f() {\n    if (a())⟦¦ {⟧\n      b();\n    }\n  }\n}\n",
        ),
        ("toml", 'host = "a"\n-port = 1\n+port = 2\n', "pasted diff", 'host = "a"\nport =⟦=¦⟧ 2\n'),
        (
            "python",
            "def f():\n-    return 1\n+    return 2\n",
            "pasted diff",
            "def f()⟦¦:⟧\n    return 2\n",
        ),
        (
            "javascript",
            "function f(a) {\nfunction f(a, b) {\n  return a;\n}\n",
            "delete 'function f a",
            "function f(a) {\n  return a;\n⟦¦}\n⟧function g(a, b) {\n  return a;\n}\n",
        ),
        (
            "python",
            'SIZES = {\n    "a": 1,\n    "b": 2\n    "a": 3,\n}\n',
            "twice",
            'SIZES = {\n    "a": 1,\n    "b": 2⟦¦,⟧\n    "c": 3,\n}\n',
        ),
        (
            "javascript",
            "const sizes = {\n  a: 1\n  a: 2,\n};\n",
            "twice",
            "const sizes = {\n  a: 1⟦¦,⟧\n  b: 2,\n};\n",
        ),
    ],
)
def test_missing_or_doubled_text_is_named_and_left_alone(name, text, cause, control):
    assert cause in reasons(name, text)
    assert written(name, text) == text
    assert_fixed(name, control)


def test_a_list_that_ends_in_a_comma_may_be_cut_off():
    assert "cut off" in reasons("python", "urls = [\n    a,\n    b,\n")
    result = written("python", "urls = [\n    a,\n    b\n")
    assert ast.unparse(ast.parse(result)) == "urls = [a, b]"


def test_missing_text_keeps_every_other_repair_from_the_file():
    text = '{\n  "a": 1\n  "b": [\n    {"c": 2,\n'
    assert "would still not parse" in reasons("json", text)
    assert written("json", text) == text
    assert_fixed("json", '{\n  "a": 1⟦¦,⟧\n  "b": [\n    {"c": 2}\n  ]\n}\n')


@pytest.mark.parametrize(
    ("name", "text", "fixed"),
    [
        ("json", '{\n  "a": [1]\n', '{\n  "a": [1]\n}\n'),
        ("java", "class A {\n  void f() {\n  }\n", "class A {\n  void f() {\n  }\n}\n"),
        ("javascript", "function f() {\n  go();\n}\n}\n", "function f() {\n  go();\n}\n"),
        ("python", "def f(x):\n    return return x\n", "def f(x):\n    return x\n"),
    ],
)
def test_a_stray_or_forgotten_last_piece_is_simply_fixed(name, text, fixed):
    assert written(name, text) == fixed


@pytest.mark.parametrize(
    ("name", "text", "control"),
    [
        ("python", "label = row.class\n", "label = row.⟦.¦⟧kind\n"),
        ("javascript", "class A extends B extends C {}\n", "class A extends ⟦extends ¦⟧B {}\n"),
        ("python", "version = 2.5.0\n", "version = 2.5⟦)¦⟧\n"),
        ("json", '{"mask": 0x1A}\n', '{"mask": ⟦0x1A¦26⟧}\n'),
        (
            "python",
            'answer = 1\nline = "it is %s" %s answer\n',
            'answer = 1\nline = "it is %s" %⟦%¦⟧ answer\n',
        ),
        ("python", "if ready not > done:\n    go()\n", "if ready != done⟦¦:⟧\n    go()\n"),
        (
            "python",
            "async def add(row):\n    total = await await sum(row\n",
            "async def add(row):\n    total = ⟦await ¦⟧await sum(row)\n",
        ),
    ],
)
def test_no_word_is_thrown_away(name, text, control):
    lost = words(text) - words(written(name, text))
    assert set(lost) <= {"0x1A", "await", "s"}  # written as 26, doubled, and a stray key
    assert "#" not in written(name, text)
    assert_fixed(name, control)


@pytest.mark.parametrize("text", ['select = "E", "F"\n', 'select = "E",\n  "F"\n'])
def test_a_pair_of_brackets_is_written_whole_or_not_at_all(text):
    for least in (0, 0.1, 0.3, 0.5, 0.7, 0.9, 0.99):
        result = written("toml", text, least)
        assert result == text or tomllib.loads(result) == {"select": ["E", "F"]}
    assert_fixed("toml", text.replace('"E"', '["E"').replace('"F"', '"F"⟦¦]⟧'))


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("python", "try:\n    go()\nexcept A, B):\n    pass\n"),
        ("python", "try:\n    go()\nexcept A, B\n    pass\n"),
        ("toml", "a = { b = 1,, }\n"),
        ("toml", "a = { b = 1,\nc = 2\n"),
    ],
)
def test_the_broken_spot_is_no_evidence_of_newer_syntax(name, text):
    [error] = errors_of(name, text, top=5)
    assert error.repairs
    for repair in error.repairs:
        assert is_old_syntax(name, apply_repairs(text, [repair]))


@pytest.mark.parametrize(
    ("name", "text", "pitfall", "control"),
    [
        (
            "python",
            "class A:\n    def size:\n        return 1\n",
            "self",
            "class A:\n    def size(self)⟦¦:⟧\n        return 1\n",
        ),
        (
            "java",
            'class A { void f() { System.out.println("a" b); } }\n',
            "one argument",
            'class A { void f() { System.out.println("a " ⟦¦+ ⟧b); } }\n',
        ),
        (
            "rust",
            "fn f() { a.fold(0, (sum, n) => sum + n); }\n",
            "closure",
            "fn f() { a.fold(0, |sum, n⟦¦|⟧ sum + n); }\n",
        ),
        ("javascript", "if (a b) {\n  go();\n}\n", "throw away", "if (a && b⟦¦)⟧ {\n  go();\n}\n"),
    ],
)
def test_what_parses_but_is_hardly_meant_is_left_to_the_author(name, text, pitfall, control):
    [error] = errors_of(name, text, top=20)
    falling = [repair for repair in error.repairs if pitfall in (repair.reason or "")]
    assert falling
    assert not any(repair.applicable for repair in falling)
    assert_fixed(name, control)


def test_a_file_that_uses_toml_1_1_elsewhere_may_keep_it():
    text = "a = {\n  b = 1,\n}\nc = [1 2]\n"
    assert tidyhook.fix(text, "toml") == text.replace("1 2", "1, 2")


def test_an_inline_table_that_lacks_its_commas_is_no_evidence_of_toml_1_1():
    text = 'a = {\n  b = 1\n  "c" = [2]\n}\n'
    assert written("toml", text) in (text, 'a = { b = 1, "c" = [2] }\n')


def words(text):
    return Counter(re.findall(r"\w+", text))


def is_old_syntax(name, text):
    try:
        ast.parse(text, feature_version=(3, 11)) if name == "python" else tomllib.loads(text)
    except (SyntaxError, ValueError):
        return False
    return True


# The properties, on valid files that are damaged several times over.


def code_lines(name, text):
    """The lines that begin with code."""
    tokens = languages.load(name).parse(text).tokens
    lines = text.split("\n")
    leading = {int(line) for line, leads in zip(tokens.lines, tokens.leaders, strict=True) if leads}
    return {lines[number] for number in leading}


def repeats_key(text):
    repeats = []
    json.loads(text, object_pairs_hook=lambda pairs: repeats.append(len(dict(pairs)) < len(pairs)))
    return any(repeats)


@pytest.mark.parametrize("name", SUFFIXES)
def test_whatever_fix_writes_is_careful(name):
    rng, texts, language, fixes = random.Random(name), [*valid_texts(name)], languages.load(name), 0
    for _ in range(60):
        valid = rng.choice(texts)
        broken = damaged(valid, rng)
        result = written(name, broken)
        if result == broken:
            continue
        fixes += 1

        # What the author wrote stays: a word goes only if it is doubled or one letter, or respelt.
        lost, gained = words(broken) - words(result), words(result) - words(broken)
        assert gained or all(len(word) == 1 or words(result)[word] for word in lost), broken
        if not language.fault(result):  # and a line of code that was not damaged is still code
            intact = code_lines(name, valid) & set(broken.split("\n")) & set(result.split("\n"))
            if broken.count("/*") > valid.count("/*"):  # who types that may mean to hide some code
                intact &= code_lines(name, broken)
            assert intact <= code_lines(name, result), broken

        assert not language.fault(result), broken

        # It adds no new fault.
        if name in ("python", "toml") and is_old_syntax(name, valid) and not language.fault(result):
            assert is_old_syntax(name, result), broken
        if name == "json" and not language.fault(result) and not repeats_key(valid):
            keys = Counter(re.findall(r'"\w+":.*,\n', broken))
            assert not repeats_key(result) or max(keys.values(), default=0) > 1, broken
    assert fixes > 10


def test_a_hash_before_a_line_of_java_is_not_deleted_unseen():
    text = "class A {\n  void f() {\n    #player.kick();\n  }\n}\n"
    assert "\n    player.kick" not in written("java", text)
    assert_fixed("java", "class A {\n  void f() {\n    player.kick()⟦#¦⟧;\n  }\n}\n")


def test_a_new_value_does_not_get_the_old_one_back():
    [error] = errors_of("yaml", "a: 1\nseparator: ,\n", committed="a: 1\nseparator: .\n", top=10)
    assert not any("." in edit.text for repair in error.repairs for edit in repair.edits)
