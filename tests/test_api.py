import dataclasses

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
