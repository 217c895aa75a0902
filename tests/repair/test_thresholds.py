"""What the thresholds of confidence do, wherever they lie. Other tests run without them."""

import shutil
from pathlib import Path

import pytest

import tidyhook
from tidyhook.repair import suggestions
from tidyhook.thresholds import GUESS, HOPELESS, LIKELY, UNCHECKED, UNRIVALLED

pytestmark = pytest.mark.thresholds
EXAMPLES = Path(__file__).parents[2] / "examples"
BROKEN, MENDED = "size = max(1, 2\nshow(size)\n", "size = max(1, 2)\nshow(size)\n"
A_LITTLE = 0.001


@pytest.fixture
def believe(monkeypatch):
    """Return a function that sets the confidence of every error's first repair."""

    def believe(confidence):
        def confidences(model, row, logit, beliefs):
            return [confidence, *[0.0] * (len(beliefs) - 1)]

        monkeypatch.setattr(suggestions, "confidences", confidences)

    return believe


@pytest.mark.parametrize(
    ("confidence", "by_default", "if_unsafe"),
    [
        (LIKELY, MENDED, MENDED),
        (UNRIVALLED - A_LITTLE, BROKEN, MENDED),
        (HOPELESS - A_LITTLE, BROKEN, BROKEN),
    ],
)
def test_a_repair_is_written_held_back_or_hopeless(believe, confidence, by_default, if_unsafe):
    believe(confidence)
    assert tidyhook.fix(BROKEN, language="python") == by_default
    assert tidyhook.fix(BROKEN, language="python", unsafe_fixes=True) == if_unsafe


@pytest.mark.parametrize(("confidence", "kept"), [(GUESS, MENDED), (GUESS - A_LITTLE, BROKEN)])
def test_a_guess_is_kept_from_a_file_that_stays_broken(believe, confidence, kept):
    believe(confidence)
    rest = "\n" * 20 + "port =\n"
    assert tidyhook.fix(BROKEN + rest, language="python") == kept + rest


@pytest.mark.parametrize(("confidence", "status"), [(UNCHECKED, 0), (UNCHECKED - A_LITTLE, 1)])
def test_a_language_from_a_package_asks_more(believe, write, command, confidence, status):
    believe(confidence)
    write("tidyhook.toml", 'languages.ruby.tree-sitter = "ruby"\n')
    write("a.rb", BROKEN)
    assert command("--fix", "--jobs=1", "a.rb").status == status


def test_every_example_is_fixed(write, command):
    shutil.copytree(EXAMPLES, "examples")
    run = command("--fix", "--jobs=1", "--budget=60", "--output-format=json")
    assert {file["status"] for file in run.files.values()} == {"fixed"}
