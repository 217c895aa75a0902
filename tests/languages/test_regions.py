"""Languages that are added by their folders alone, and that hold other languages."""

import shutil
import sys
from functools import cache
from pathlib import Path

import pytest

import tidyhook
from tidyhook import languages
from tidyhook.identify import names

PAGE = r'''
import re

from tidyhook.languages.base import Language
from tidyhook.text.verdict.regions import Region


class Page(Language):
    """Front matter and scripts, in text that has no grammar."""

    outer = None

    def regions(self, text, strict=None):
        front = re.match(r"(?s)---\r?\n(.*?\n)---", text)
        scripts = re.finditer(r'(?s)<script lang="(\w+)">(.*?)(?:</script>|\)\))', text)
        return [
            *([Region("yaml", text, *front.span(1))] if front else []),
            *(Region(script[1], text, *script.span(2)) for script in scripts),
        ]
'''
FLOW = r'''
import re

from tidyhook.languages.yaml import Yaml
from tidyhook.text.verdict.regions import Region
from tidyhook.text.splices import Splice


class Script(Region):
    stand_in = "value"

    def stand_ins(self, source):
        return tuple(Splice(*m.span(), "value") for m in re.finditer(r"\$\{\{.*?\}\}", source))


class Flow(Yaml):
    """YAML, with Python in its `run:` blocks."""

    def regions(self, text, strict=None):
        blocks = re.finditer(r"run: \|\r?\n(( +).*\n(?:\2.*\n)*)", text) if strict else ()
        return [Script("python", text, *block.span(1), block[2]) for block in blocks]
'''
PAIRS = """%token NAME /[a-z]+/
%token NUMBER /[0-9]+/
file: (NAME '=' NUMBER ';')*
"""


@pytest.fixture(autouse=True)
def added(tmp_path, monkeypatch):
    grammars, code = tmp_path / "grammars", tmp_path / "code"
    shutil.copytree(languages.GRAMMARS, grammars)
    shutil.copytree(grammars / "yaml", grammars / "flow")
    syntax = (grammars / "yaml/language.toml").read_text().partition("[syntax]")
    for name in ("page", "flow", "pairs"):
        (grammars / name).mkdir(exist_ok=True)
        manifest = f'version = 1\n[files]\nsuffixes = [".{name}"]\n'
        (grammars / name / "language.toml").write_text(
            manifest + "".join(syntax[1:]) * (name == "flow")
        )
    (grammars / "pairs/grammar.ebnf").write_text(PAIRS)
    for name, source in {"page": PAGE, "flow": FLOW}.items():
        (code / name).mkdir(parents=True)
        Path(code, name, "__init__.py").write_text(source)
    for part in ("lexer", "layout"):
        Path(code, "flow", f"{part}.py").write_text(f"from tidyhook.languages.yaml.{part} import *")
    monkeypatch.setattr(languages, "GRAMMARS", str(grammars))
    monkeypatch.setattr(languages, "__path__", [*languages.__path__, str(code)])
    monkeypatch.setattr(languages, "_built_in", cache(languages._built_in.__wrapped__))
    monkeypatch.setattr(names, "_index", cache(names._index.__wrapped__))
    yield
    for name in ("page", "flow"):
        sys.modules.pop(f"tidyhook.languages.{name}", None)


def page(front="title: a\n", script="f(1);", lang="javascript"):
    return f'---\n{front}---\nSome (prose: é😀\n<script lang="{lang}">\n{script}\n</script>\n'


def flow(script):
    return "a:\n  run: |\n" + "".join(f"    {line}\n" for line in script.split("\n")) + "  b: 1\n"


def test_a_language_without_tree_sitter_is_judged_by_its_grammar(write, command):
    write("good.pairs", "a = 1;\n")
    bad = write("bad.pairs", "a = 1;\nb = 2\nc = 3;\n")
    assert command("--strict", "--output-format=json").files.keys() == {"bad.pairs"}
    assert command("--fix").status == 0
    assert bad.read_text() == "a = 1;\nb = 2;\nc = 3;\n"


def test_text_outside_the_regions_is_not_checked():
    assert tidyhook.check(page(), "page") == tidyhook.check("(((", "page") == ()


def test_each_script_has_its_own_language():
    assert tidyhook.check(page(script="enum A { b }", lang="typescript"), "page") == ()
    assert tidyhook.check(page(script="enum A { b }"), "page")


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_regions_of_two_languages_are_repaired_in_one_run(write, command, line_end):
    path = write("a.page", page("tags: [a, b\n", "f(1;").replace("\n", line_end))
    report = command("--output-format=json").files["a.page"]
    assert (report["language"], report["errors"][1]["line"]) == ("page", 6)
    assert not any("cell" in error for error in report["errors"])
    assert command("--fix").status == 0
    assert path.read_bytes().decode() == page("tags: [a, b]\n").replace("\n", line_end)


def test_a_regions_flaws_are_reported(write, command):
    write("a.page", page("a: 1\na: 2\n"))
    assert command().status == 0
    (error,) = command("--strict", "--output-format=json").files["a.page"]["errors"]
    assert (error["line"], "duplicate" in error["message"]) == (3, True)


def test_no_repair_ends_its_region():
    (error,) = tidyhook.check(page(script="f(g(1);"), "page")  # `))` ends a script
    assert (error.repairs, error.reason) == ((), "its repair would change the text around the code")


def test_a_template_in_a_region_is_skipped(write, command):
    write("a.page", page("{% if a %}\nb: 1\n{% endif %}\n"))
    write("b.page", "{{ prose }}\n")
    assert command("--output-format=json").files["a.page"]["status"] == "skipped"


def test_an_error_in_a_dialect_has_its_place_in_the_file():
    (error,) = tidyhook.check(page("%YAML:1.0\na: 1\nb: c: d\n"), "page")
    assert (error.line, error.reason) == (4, "it is written for OpenCV")


def test_a_block_is_checked_only_under_strict(write, command):
    write("good.flow", flow("print(${{ a.b }})"))
    write("bad.flow", flow("print(1"))
    assert command().status == 0
    assert command("--strict", "--output-format=json").files.keys() == {"bad.flow"}


@pytest.mark.parametrize(
    ("broken", "fixed"),
    [
        ("if ${{ a == b }}\n    f(${{ c }})", "if ${{ a == b }}:\n    f(${{ c }})"),
        ("def f():\n\ndef g():\n    h()", "def f():\n    pass\n\ndef g():\n    h()"),
        ("if a:\nf()", "if a:\n    f()"),
    ],
)
def test_a_repair_keeps_the_blocks_margin_and_expressions(write, command, broken, fixed):
    path = write("a.flow", flow(broken))
    assert command("--strict", "--fix").status == 0
    assert path.read_text() == flow(fixed)


def test_the_host_and_a_block_are_repaired_in_one_run(write, command):
    path = write("a.flow", "c: [1, 2\n" + flow("print(1"))
    assert command("--strict", "--fix").status == 0
    assert path.read_text() == "c: [1, 2]\n" + flow("print(1)")


@pytest.mark.parametrize(("lost", "is_restored"), [("height", True), ("${{ b }}", False)])
def test_a_region_is_compared_with_its_committed_version(write, git, command, lost, is_restored):
    committed = flow("z = 0") + "o" + flow("x = ${{ b }}\ny = height\nprint(x)\nprint(y)")
    write("a.flow", committed)
    git("add", ".")
    git("commit", "-qm", "a")
    write("a.flow", committed.replace(lost, ""))
    (error,) = command("--strict", "--output-format=json").files["a.flow"]["errors"]
    texts = [edit["text"].strip() for repair in error["repairs"] for edit in repair["edits"]]
    assert ("height" in texts, "value" in texts) == (is_restored, False)
