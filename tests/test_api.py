import dataclasses
from pathlib import Path

import pytest

import tidyhook


def test_check_returns_frozen_errors_with_repairs():
    (error,) = tidyhook.check("def area(width, height)\n    return 1\n", language="python")
    assert (error.line, error.column) == (1, 24)
    assert error.repairs[0].edits == (tidyhook.Edit(23, 23, ":", 1, 24),)
    with pytest.raises(dataclasses.FrozenInstanceError):
        error.line = 2


@pytest.mark.parametrize("mark", ["", "\ufeff"])
def test_fix_returns_the_text_in_its_own_form(mark):
    fixed = tidyhook.fix(mark + '{"a": 1 "b": 2}\r\n', language="json")
    assert fixed == mark + '{"a": 1, "b": 2}\r\n'


@pytest.mark.parametrize("text", ["x = 1\n", "", "{% if a %}\nimport b\n{% endif %}\n"])
def test_valid_text_and_templates_are_left_alone(text):
    assert tidyhook.check(text, language="python") == ()
    assert tidyhook.fix(text, language="python") == text


def test_a_merge_conflict_is_an_error_that_stays():
    text = "<<<<<<< HEAD\na = 1\n=======\na = 2\n>>>>>>> main\n"
    assert [error.message for error in tidyhook.check(text)] == ["unresolved merge conflict"]
    assert tidyhook.fix(text) == text


def test_bad_arguments_are_named():
    with pytest.raises(ValueError, match="cobol"):
        tidyhook.check("", language="cobol")
    with pytest.raises(TypeError, match="not bytes"):
        tidyhook.fix(b"x = 1", language="python")


def test_the_public_names_are_all_there():
    assert dir(tidyhook) == ["Edit", "Error", "Repair", "check", "fix"]
    assert all(callable(getattr(tidyhook, name)) for name in tidyhook.__all__)
    assert not hasattr(tidyhook, "find_errors")


@pytest.mark.parametrize(
    ("filename", "text", "fixed"),
    [
        ("pyproject.toml", "[tool\n", "[tool]\n"),
        (Path("src/A.JSON"), "[1 2]", "[1, 2]"),
        ("run", "#!/usr/bin/env node\nf(1;\n", "#!/usr/bin/env node\nf(1);\n"),
        ("base.json", '{"compilerOptions": {}} // a\n', '{"compilerOptions": {}} // a\n'),
    ],
)
def test_a_filename_tells_the_language(filename, text, fixed):
    assert tidyhook.fix(text, filename=filename) == fixed
    assert tidyhook.check(fixed, filename=filename) == ()


def test_a_language_wins_over_a_filename():
    assert tidyhook.check("x = 1\n", language="python", filename="a.json") == ()


def test_strict_reports_what_parses_and_knows_the_filename():
    assert tidyhook.check('{"a": 1, "a": 2}', language="json") == ()
    assert len(tidyhook.check('{"a": 1, "a": 2}', language="json", strict=True)) == 1
    newer = "a = {b = 1,}\n"
    assert tidyhook.check(newer, filename="other.toml", strict=True) == ()
    assert tidyhook.fix(newer, filename="pyproject.toml", strict=True) == "a = {b = 1}\n"


def test_without_a_budget_an_error_has_no_repairs():
    (error,) = tidyhook.check("if x\n    y\n", budget=0)
    assert (error.repairs, error.complete) == ((), False)
    assert tidyhook.fix("if x\n    y\n", budget=0) == "if x\n    y\n"


def test_a_repair_below_the_least_confidence_is_not_applied():
    confidence = tidyhook.check("[1 2]", language="json")[0].repairs[0].confidence
    assert tidyhook.fix("[1 2]", language="json", min_confidence=confidence) == "[1, 2]"
    assert tidyhook.fix("[1 2]", language="json", min_confidence=confidence + 1e-6) == "[1 2]"


@pytest.mark.parametrize(
    ("keywords", "kind", "complaint"),
    [
        ({"filename": "notes.txt"}, ValueError, "no language is known .* 'notes.txt'"),
        ({"budget": -1}, ValueError, "budget must be from 0"),
        ({"budget": float("nan")}, ValueError, "budget must be from 0"),
        ({"budget": "2"}, TypeError, "budget must be a number, not str"),
        ({"min_confidence": 50}, ValueError, "min_confidence must be from 0 to 1"),
    ],
)
def test_bad_keywords_are_named(keywords, kind, complaint):
    with pytest.raises(kind, match=complaint):
        tidyhook.fix("x = 1\n", **keywords)


def test_the_manuals_example_of_a_models_json_prints_what_it_says(capsys):
    page = (Path(__file__).parents[1] / "docs" / "usage.md").read_text("utf-8")
    code = page[page.index("import json\n") :].partition("\n```")[0]
    exec(code)
    assert capsys.readouterr().out == code.rpartition("# ")[2] + "\n"


def test_json_that_may_take_comments_is_left_as_the_command_leaves_it():
    text = '{\n  "a": 1,\n  "b": 2 // c\n}\n'
    assert tidyhook.check(text, "json")
    assert tidyhook.fix(text, "json") == text
