"""What `--fix` writes, by its threshold and for a whole file. Most tests run with no threshold."""

import random
import shutil
from pathlib import Path

import pytest
from damaging import damaged, errors_of, valid_texts

import tidyhook
from tidyhook import languages
from tidyhook.ranking.storing import general_model, model_of
from tidyhook.repair import suggestions
from tidyhook.thresholds import UNSAFE_THRESHOLD

pytestmark = pytest.mark.thresholds
EXAMPLES = Path(__file__).parents[2] / "examples"
BROKEN, MENDED = "size = max(1, 2\nshow(size)\n", "size = max(1, 2)\nshow(size)\n"
THRESHOLD = model_of(languages.load("python")).threshold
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
        (THRESHOLD, MENDED, MENDED),
        (THRESHOLD - A_LITTLE, BROKEN, MENDED),
        (UNSAFE_THRESHOLD, BROKEN, MENDED),
        (UNSAFE_THRESHOLD - A_LITTLE, BROKEN, BROKEN),
    ],
)
def test_a_repair_is_written_held_back_or_hopeless(believe, confidence, by_default, if_unsafe):
    believe(confidence)
    assert tidyhook.fix(BROKEN, language="python") == by_default
    assert tidyhook.fix(BROKEN, language="python", unsafe_fixes=True) == if_unsafe


def test_a_file_is_written_only_if_it_then_parses(believe):
    believe(0.99)
    rest = "\n" * 20 + "port =\n"
    assert tidyhook.fix(BROKEN + rest, language="python") == BROKEN + rest
    assert tidyhook.fix(BROKEN + rest, language="python", unsafe_fixes=True) == MENDED + rest


def test_a_least_confidence_does_not_part_a_files_repairs():
    text = BROKEN + "if size\n    show([size, 1 2])\n"
    errors = tidyhook.check(text, "python")
    least, *_, most = sorted(error.repairs[0].confidence for error in errors)
    assert least < most
    assert tidyhook.fix(text, "python", min_confidence=most) == text


def test_unsafe_fixes_writes_what_is_not_sure_enough(believe, write, command):
    believe(THRESHOLD - A_LITTLE)
    path = write("a.py", BROKEN)
    held = command("--fix", "--jobs=1")
    assert (held.status, path.read_text()) == (1, BROKEN)
    assert "held back: it is not sure enough" in held.out
    assert held.out.endswith("To apply 1 of those as shown: tidyhook --fix --unsafe-fixes a.py\n")
    assert "+size = max(1, 2)" in command("--diff", "--unsafe-fixes", "--jobs=1").out
    assert (command("--fix", "--unsafe-fixes", "--jobs=1").status, path.read_text()) == (0, MENDED)


@pytest.mark.parametrize("name", ["$(a).py", "-a.py", "a b.py"])
def test_the_command_in_the_summary_has_no_name_that_a_shell_would_read(
    believe, write, command, name
):
    believe(THRESHOLD - A_LITTLE)
    write(name, BROKEN)
    assert command("--jobs=1").out.endswith(": tidyhook --fix --unsafe-fixes\n")


def test_a_nearer_setting_replaces_unsafe_fixes(believe, write, command):
    believe(THRESHOLD - A_LITTLE)
    write("tidyhook.toml", "unsafe-fixes = true")
    write("safe/tidyhook.toml", "unsafe-fixes = false")
    paths = [write(name, BROKEN) for name in ("a.py", "safe/a.py")]
    command("--fix", "--jobs=1")
    assert [path.read_text() for path in paths] == [MENDED, BROKEN]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.toml", "port =\n"),
        ("a.json", '{"a": [{"b": 1,\n'),
        ("a.yml", "a: 1\nb: *other\n"),
        ("fixtures/a.py", BROKEN),
    ],
)
def test_a_veto_holds_under_unsafe_fixes(write, command, name, text):
    path = write(name, text)
    assert "--unsafe-fixes" not in command().out
    assert (command("--fix", "--unsafe-fixes").status, path.read_text()) == (1, text)


@pytest.mark.parametrize("name", ["python", "json", "javascript"])
def test_unsafe_fixes_adds_just_what_the_reasons_promise(name):
    rng, texts, added = random.Random(name), [*valid_texts(name)], 0
    for broken in (damaged(rng.choice(texts), rng) for _ in range(40)):
        both = (errors_of(name, broken, top=1, unsafe_fixes=unsafe) for unsafe in (False, True))
        for safe, unsafe in zip(*both, strict=True):
            for plain, waived in zip(safe.repairs, unsafe.repairs, strict=True):
                is_promised = "--unsafe-fixes" in (plain.reason or "")
                assert plain.edits == waived.edits
                assert waived.applicable == (plain.applicable or is_promised)
                added += is_promised
    assert added


@pytest.mark.parametrize(("lack", "status"), [(0, 0), (A_LITTLE, 1)])
def test_a_package_has_the_general_models_threshold(believe, write, command, lack, status):
    believe(general_model().threshold - lack)
    write("tidyhook.toml", 'languages.ruby.tree-sitter = "ruby"\n')
    write("a.rb", BROKEN)
    assert command("--fix", "--jobs=1", "a.rb").status == status


def test_every_example_is_fixed(write, command):
    shutil.copytree(EXAMPLES, "examples")
    run = command("--fix", "--jobs=1", "--budget=60", "--output-format=json")
    assert {file["status"] for file in run.files.values()} == {"fixed"}
