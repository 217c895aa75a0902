import io
import json
import os
import random
from dataclasses import replace

import pytest

from tidyhook import languages, report
from tidyhook.files import encoding
from tidyhook.report.model import FileReport, Report
from tidyhook.report.terminal import Output
from tidyhook.results import Edit, Error, Repair, apply_repairs


def broken(text, start, end, new, path="a.py"):
    """Return the report on a file with one error, which one splice repairs."""
    line, column = text.count("\n", 0, start) + 1, start - text.rfind("\n", 0, start)
    repair = Repair("mend it", 0.9, 1, True, (Edit(start, end, new, line, column),))
    error = Error(line, column, "wrong", True, (repair,))
    source = encoding.decode(text.encode(), languages.load("python"))
    return FileReport(path, "python", "broken", source=source, errors=(error,))


def render(file, output_format="full", codec="utf-8", color="never"):
    stream = io.TextIOWrapper(io.BytesIO(), codec)
    report.write(Report(1, (file,)), output_format, Output(stream, color, quiet=False))
    return stream.detach().getvalue().decode(codec)


def test_full_is_legible_without_colour():
    assert render(broken("x = 1\nif x = 2:\n    pass\n", 11, 12, "==")) == (
        "a.py:2:6: error: wrong\n"
        "     2 │ if x = 2:\n"
        "              ^\n"
        "  1. mend it (90%)\n"
        "     2 - if x = 2:\n"
        "     2 + if x == 2:\n"
        "              ^^\n"
        "\n"
        "Checked 1 file: 1 error. --fix would fix 1.\n"
    )


def test_a_deletion_is_marked_in_the_old_line():
    assert "     1 - f(a))\n             ^\n     1 + f(a)\n\n" in render(
        broken("f(a))\n", 4, 5, "")
    )


@pytest.mark.parametrize(
    ("before", "codec", "cells"),
    [("三e\u0301", "utf-8", 3), ("\t", "utf-8", 4), ("é", "ascii", 4), ("\u202e", "utf-8", 6)],
)
def test_carets_line_up(before, codec, cells):
    lines = render(broken(f"{before}?\n", len(before), len(before) + 1, "!"), codec=codec)
    assert lines.split("\n")[2] == " " * (9 + cells) + "^"


def test_a_long_line_is_cut_around_the_error():
    lines = render(broken("1," * 50_000 + "?" + ",1" * 50_000, 100_000, 100_001, "2")).split("\n")
    assert max(map(len, lines)) <= 100
    assert lines[1].index("?") == lines[2].index("^")


def test_a_long_repair_is_cut_short():
    assert "... and 93 more\n" in render(broken("x\n" * 100, 0, 198, ""))


@pytest.mark.parametrize("output_format", ["full", "concise", "json"])
def test_source_and_names_are_never_markup_or_escapes(output_format):
    text = "[red]:smile:[/blue] \x1b[2J\x9b\a?\n"
    file = broken(text, len(text) - 2, len(text) - 1, "", path="[bold]\x1b]0;\n\udce9.py")
    output = render(file, output_format)
    assert output.replace("\n", "").isprintable()
    assert "[bold]\\" in output
    assert output_format != "full" or "[red]:smile:[/blue] \\x1b[2J\\x9b\\x07?" in output


@pytest.mark.parametrize(
    ("color", "variables", "colored"),
    [
        ("auto", [], False),
        ("auto", ["FORCE_COLOR"], True),
        ("auto", ["FORCE_COLOR", "NO_COLOR"], False),
        ("always", ["NO_COLOR"], True),
        ("never", ["FORCE_COLOR"], False),
    ],
)
def test_colour(write, monkeypatch, color, variables, colored):
    for name in variables:
        monkeypatch.setenv(name, "1")
    assert ("\x1b[" in render(broken("?", 0, 1, "1"), color=color)) == colored


def test_concise():
    assert render(broken("?", 0, 1, "1"), "concise").startswith("a.py:1:1: wrong; mend it (90%)\n")


def test_json():
    edit = {"start": 0, "end": 1, "text": "1", "line": 1, "column": 1}
    repair = {"title": "mend it", "confidence": 0.9, "distance": 1, "applicable": True}
    error = {"line": 1, "column": 1, "message": "wrong", "complete": True}
    file = {"path": "a.py", "language": "python", "status": "broken", "seconds": 0}
    assert json.loads(render(broken("?", 0, 1, "1"), "json")) == {
        "version": 1,
        "summary": {"checked": 1, "broken": 1, "fixed": 0, "skipped": 0},
        "files": [file | {"errors": [error | {"repairs": [repair | {"edits": [edit]}]}]}],
    }


def test_git_applies_the_diff_of_any_splices(git, write):
    generator = random.Random(0)

    def noise(length):
        return "".join(generator.choices(["a", "é", "\n", "\n", "\r\n", "\r", "\f"], k=length))

    patch, wanted = "", {}
    for number in range(300):
        text = noise(generator.randrange(60))
        cuts = sorted(generator.choices(range(len(text) + 1), k=2 * generator.randint(1, 3)))
        spans = zip(cuts[::2], cuts[1::2], strict=True)
        edits = [Edit(a, min(b, a + 3), noise(generator.randrange(3)), 1, 1) for a, b in spans]
        repair = Repair("mend it", 1, 1, True, tuple(edits))
        fixed = apply_repairs(text, [repair]).encode()
        if fixed != text.encode():
            name = generator.choice(["a", "a b", 'é"\\\t']) + str(number)
            path = write(name, text)
            file = broken(text, 0, 0, "", str(path))._replace(chosen=(repair,), fixed=fixed)
            patch += render(file, "diff", "latin-1")
            wanted[path] = fixed
    git("apply", "--whitespace=nowarn", stdin=patch.encode("latin-1"))
    assert {path: path.read_bytes() for path in wanted} == wanted


def test_diff_writes_nothing_and_names_what_it_leaves_out(git, write, command):
    path = write("a.py", "if x\n    pass\n")
    write("b.py", b"'\xe9'")
    os.symlink("a.py", "link.py")
    result = command("--diff", "--fix", "./link.py", "b.py")
    assert result.out == "--- a/a.py\n+++ b/a.py\n@@ -1,2 +1,2 @@\n-if x\n+if x:\n     pass\n"
    assert "b.py:1:2: byte 0xe9" in result.err
    assert (result.status, path.read_text()) == (1, "if x\n    pass\n")


def fixed_with(*confidences):
    file = broken("f(a b)\n", 3, 3, ",")
    [error] = file.errors
    repairs = tuple(
        Repair(title, confidence, 1, True, (Edit(3, 3, text, 1, 4),))
        for title, text, confidence in zip(
            ["add a comma", "add a plus"], [",", " +"], confidences, strict=True
        )
    )
    return file._replace(
        status="fixed", errors=(replace(error, repairs=repairs),), chosen=repairs[:1]
    )


@pytest.mark.parametrize("output_format", ["full", "concise"])
def test_a_fix_is_shown_without_its_rivals(output_format):
    sure = render(fixed_with(0.9, 0.1), output_format)
    assert "add a comma" in sure
    assert sure.endswith("1 error fixed.\n")
    assert "add a plus" not in sure


@pytest.mark.parametrize("output_format", ["full", "concise", "json"])
def test_a_declined_repair_says_why(output_format):
    file = broken("f(a b)\n", 3, 5, "")
    [error] = file.errors
    assert "reason" not in render(file, output_format)
    repair = replace(error.repairs[0], applicable=False, reason="it would delete 'b'")
    file = file._replace(errors=(replace(error, repairs=(repair,)),))
    assert "it would delete 'b'" in render(file, output_format)
