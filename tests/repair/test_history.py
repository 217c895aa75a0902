"""Repairs that lean on the last commit, and on the rest of the file."""

import pytest

from tidyhook import languages
from tidyhook.repair import Options, find_errors
from tidyhook.results import apply_repairs


def first_repairs(name, text, committed=None):
    errors = find_errors(text, languages.load(name), Options(budget=60, committed=committed))
    return apply_repairs(text, [error.repairs[0] for error in errors])


def flat_script(count):
    """No indentation tells where a block ends."""
    return "".join(f"function step{n}(a) {{\nif (a) {{\nrun({n});\n}}\n}}\n" for n in range(count))


def test_a_brace_is_put_back_thousands_of_lines_above_the_complaint():
    committed = flat_script(1400)
    broken = committed.replace("run(3);\n}\n", "run(3);\n")
    assert first_repairs("javascript", broken, committed) == committed


def test_a_brace_goes_among_the_new_lines():
    committed = flat_script(300)
    broken = committed.replace("run(3);\n", "run(3);\nif (a.done) {\nstop();\n")
    lines = first_repairs("javascript", broken, committed).split("function step4")
    assert lines[0].count("{") == lines[0].count("}")


def test_a_value_that_the_last_commit_had_is_offered_back():
    committed = '{\n  "name": "shop",\n  "port": 8080,\n  "debug": false\n}\n'
    assert first_repairs("json", committed.replace("8080", ""), committed) == committed


def test_a_lost_line_is_offered_back():
    committed = (
        "function f(a) {\n  const b = load(a);\n  if (!b) {\n    return;\n  }\n  use(b);\n}\n"
    )
    broken = committed.replace("  if (!b) {\n", "")
    [error] = find_errors(broken, languages.load("javascript"), Options(committed=committed))
    assert committed in [apply_repairs(broken, [repair]) for repair in error.repairs]


def test_a_last_commit_that_was_broken_itself_is_ignored():
    broken = "width = max(size(left, right, margin)\n"
    assert first_repairs("python", broken, "if x\n") == first_repairs("python", broken)


@pytest.mark.parametrize(
    ("lines", "broken", "fixed"),
    [
        ("a = mix(tint({n}), 2)\n", "a = mix(tint(9, 2)\n", "a = mix(tint(9), 2)\n"),
        ("a = mix(tint({n}, 2))\n", "a = mix(tint(9, 2)\n", "a = mix(tint(9, 2))\n"),
    ],
)
def test_a_call_is_closed_as_its_neighbours_are(lines, broken, fixed):
    above = "".join(lines.format(n=n) for n in range(4))
    assert first_repairs("python", above + broken) == above + fixed


def test_changed_since_compares_with_the_base_and_not_with_head(git, write, command):
    path = write("a.js", flat_script(40))
    git("add", ".")
    git("commit", "--quiet", "-m", "base")
    git("branch", "base")
    write("a.js", flat_script(40).replace("run(3);\n}\n", "run(3);\n"))
    git("commit", "--quiet", "--all", "-m", "broken")
    assert command("--fix", "--changed-since", "base", "--budget", "60").status == 0
    assert path.read_text() == flat_script(40)
