"""Front matter. Its repairs are in cases/markdown.txt."""

import pytest

import tidyhook
from tidyhook.identify.names import by_editor_id, by_path


def test_it_is_known_by_its_suffix_and_by_an_editors_id():
    assert {by_path("a.md"), by_path("a.MDX"), by_editor_id("markdown")} == {"markdown"}


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_a_message_names_the_files_line(line_end):
    text = "+++\nsize = 1\nname = 'a'\nname = 'b'\n+++\n".replace("\n", line_end)
    (error,) = tidyhook.check(text, "markdown")
    assert (error.line, error.message) == (4, "the key 'name' is also on line 3")


def test_a_line_number_in_a_key_is_left_alone(write, command):
    write("a.md", "---\non line 1: a\nsize: 1\non line 1: b\n---\n")
    (error,) = command("--strict", "--output-format=json").files["a.md"]["errors"]
    assert error["message"] == "duplicate key 'on line 1': it is also on line 2"


@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_it_is_found_whatever_the_line_ends(mark, line_end):
    whole = f"{mark}---\nname: a\ntags: [b, c]\n---\nSome text.\n".replace("\n", line_end)
    assert tidyhook.check(whole, "markdown") == ()
    assert tidyhook.fix(whole.replace("]", ""), "markdown") == whole
    (error,) = tidyhook.check(whole.replace(f"---{line_end}Some", "Some"), "markdown")
    assert error.message == "the front matter has no closing ---"


@pytest.mark.parametrize("strict", [False, True])
def test_an_empty_key_is_one_error(strict):
    (error,) = tidyhook.check("---\nname: a\n: b\n---\n", "markdown", strict=strict)
    assert error.line == 3
