"""Whole files: long ones, many errors, errors without a repair, and the limits."""

import pytest

import tidyhook
from tidyhook import languages
from tidyhook.languages.python.judging import Pieces
from tidyhook.ranking.storing import model_of
from tidyhook.repair import Options, find_errors, loop
from tidyhook.repair.candidates.slicing import slices
from tidyhook.repair.working import WorkingText
from tidyhook.results import apply_repairs, placeholders

PYTHON, JSON, JAVA = map(languages.load, ("python", "json", "java"))


def functions(count):
    return "".join(
        f"def scale_{n}(items):\n    return resize(items, {n})\n\n\n" for n in range(count)
    )


def fixed(text, language, **options):
    errors = find_errors(text, language, Options(**{"budget": 60, **options}))
    return apply_repairs(text, [error.repairs[0] for error in errors if error.repairs])


def test_a_slice_does_not_grow_with_its_file():
    sizes = []
    for count in (50, 2000):
        parsed = PYTHON.parse(functions(count) + "total = add(1, 2\n" + functions(count))
        sizes.append(
            len(
                next(
                    slices(WorkingText(PYTHON, model_of(PYTHON), parsed, None).next_error())
                ).indices
            )
        )
    assert sizes[0] == sizes[1] < 120


def test_a_slice_does_not_grow_with_a_row_of_conditions():
    script, sizes = languages.load("javascript"), []
    for count in (20, 400):
        row = "".join(f"  if (key == {n}) {{\n    run({n});\n  }}\n" for n in range(count))
        parsed = script.parse(f"function f(key) {{\n{row}  go(1 2);\n{row}}}\n")
        context = WorkingText(script, model_of(script), parsed, None).next_error()
        sizes.append(len(next(slices(context)).indices))
    assert sizes[0] == sizes[1] < 150


def test_the_same_slip_twenty_times_gets_twenty_repairs():
    text = "".join(f'print "step {n}"\n{functions(2)}' for n in range(20))
    errors = find_errors(text, PYTHON, Options(budget=60))
    assert [error.line for error in errors] == list(range(1, 180, 9))
    assert fixed(text, PYTHON) == text.replace('print "', 'print("').replace('"\n', '")\n')


def test_a_missing_brace_goes_where_the_indentation_says():
    body = "        if (n > 0) {{\n            go(n);\n        }}\n"
    method = "    void run{}(int n) {{\n" + body + "    }}\n\n"
    whole = "class Long {\n" + "".join(map(method.format, range(100))) + "}\n"
    assert (
        fixed(whole.replace("        }\n    }\n\n    void run7(", "    }\n\n    void run7("), JAVA)
        == whole
    )


def test_a_bracket_is_mended_hundreds_of_lines_above_the_complaint():
    rows = ",\n".join(f'    {{"id": {n}}}' for n in range(400))
    whole = f'{{\n  "rows": [\n{rows}\n  ]\n}}\n'
    assert fixed(whole.replace('"rows": [', '"rows":'), JSON) == whole


@pytest.mark.xfail(reason="a run of lines that holds the last error is offered", strict=True)
def test_a_hopeless_deletion_does_not_hide_a_later_error():
    text = "if ready\n    go()\nsize = foo(1, [2, {3: (4\nwhile busy\n    wait()\n"
    errors = find_errors(text, PYTHON, Options(max_edits=1))
    assert [error.repairs[0].title for error in errors[::2]] == ["insert ':'"] * 2
    assert [error.line for error in errors] == [1, 3, 4]
    assert all(repair.distance == 1 for error in errors for repair in error.repairs)


def test_an_error_without_a_repair_does_not_hide_the_others():
    text = "a = 1 2\n\n[t]\nb = {c = 1, c = 2}\n\n[u]\nd = [1 2]\n"
    errors = find_errors(text, languages.load("toml"), Options(budget=60))
    assert [(error.line, bool(error.repairs)) for error in errors] == [
        (1, True),
        (4, False),
        (7, True),
    ]


def test_a_cancelled_search_still_reports_the_error():
    [error] = find_errors("if ready\n    go()\n", PYTHON, Options(cancelled=lambda: True))
    assert (error.line, error.complete, error.repairs) == (1, False, ())
    assert "budget" in error.reason


@pytest.mark.parametrize("name", sorted({*languages.names()} - {"xml"}))  # XML has no brackets
def test_endless_brackets_get_a_reason(name):
    lead = {"toml": "a = ", "php": "<?php "}.get(name, "")
    opener = {"shell": "$("}.get(name, "[")
    [error] = find_errors(lead + opener * 100_000, languages.load(name), Options(budget=60))
    assert not error.repairs
    assert "nest" in error.reason


def test_prose_is_not_rewritten_as_code():
    text = "This page tells how the parts of the system work, and why they were made so.\n" * 300
    errors = find_errors(text, JSON, Options(budget=60))
    assert len(errors) == 1
    assert "does not look like" in errors[0].reason


def test_a_missing_value_is_shown_with_a_placeholder_and_not_applied():
    text = '{"name": "demo", "port": }\n'
    repair = tidyhook.check(text, "json")[0].repairs[0]
    assert not repair.applicable
    assert len(placeholders(repair)) == 1
    assert tidyhook.fix(text, "json") == text


def test_a_repair_brings_in_no_syntax_that_this_python_lacks():
    for text in ("type x 5\n", "def first[x):\n    pass\n", "rows = [*row row in rows]\n"):
        for error in find_errors(text, PYTHON, Options(top=10)):
            for repair in error.repairs:
                compile(apply_repairs(text, [repair]), "<repair>", "exec", 1024)
            assert error.repairs


@pytest.mark.xfail(reason="the restored line comes only second", strict=True)
def test_the_last_commit_tells_where_a_bracket_belongs():
    old = "width = max(size(left), right, margin)\n"
    other = "width = max(size(left, right), margin)\n"
    broken = "width = max(size(left, right, margin)\n"
    assert fixed(broken, PYTHON, committed=old) == old
    assert fixed(broken, PYTHON, committed=other) == other


def test_a_slip_that_keeps_coming_is_searched_in_full_only_at_first(monkeypatch):
    searched = []

    def propose(context, *rest, real=loop.propose):
        searched.append(context.error_token)
        return real(context, *rest)

    monkeypatch.setattr(loop, "propose", propose)
    assert fixed(functions(30).replace("):", ")"), PYTHON) == functions(30)
    assert len(searched) < 6


def test_a_search_that_runs_out_of_time_still_has_a_quick_answer(monkeypatch):
    monkeypatch.setattr(loop, "_RESERVE", 1)
    (error,) = find_errors("if x\n    pass\n", PYTHON, Options(budget=60))
    assert (error.complete, error.repairs[0].title) == (False, "insert ':'")


@pytest.mark.parametrize(
    "change",
    [
        ("(items):", "(items)"),
        ("20)", "20"),
        ("def scale_9", '"""\n\ndef'),
        ("\ndef", "\n@a\n\ndef"),
    ],
)
def test_the_verdict_by_pieces_is_that_on_the_whole(change):
    pieces, text = Pieces(), functions(30).replace(*change)
    assert pieces.fault(functions(30)) is None
    ours, whole = pieces.fault(text), PYTHON.fault(text)
    assert (ours and (ours.offset, ours.message)) == (whole and (whole.offset, whole.message))
