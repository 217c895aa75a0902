"""The `exclude` line that is suggested when whole folders fail."""

import pytest

BROKEN = "if x\n    pass\n"


@pytest.mark.parametrize(
    ("folder", "valid", "advice"),
    [
        ("samples", "a.py", 'exclude = ["old", "samples"]'),
        ("samples", "docs/samples/a.py", 'exclude = ["old", "./samples"]'),
        ("lib/odd[1]", "a.py", 'exclude = ["old", "lib/odd?1]"]'),
        ("samples", "samples/deep/a.py", None),
        (".", "a.txt", None),
    ],
)
@pytest.mark.parametrize("is_hook", [False, True])
def test_a_folder_with_only_broken_files(write, command, folder, valid, advice, is_hook):
    write("tidyhook.toml", 'exclude = ["old"]')
    write(valid)
    staged = [write(f"{folder}/{number}.py", BROKEN) for number in range(3)]
    staged += [valid] * (not valid.startswith(folder))
    run = command("--budget=0", *map(str, staged * is_hook))
    assert run.err.splitlines()[1:] == ([advice] if advice else [])


def test_test_data_is_suggested_for_one_file(write, command):
    write("pyproject.toml", "[tool.tidyhook]")
    write("tests/fixtures/a.py", BROKEN)
    assert command("--budget=0").err.endswith(
        '[tool.tidyhook] of pyproject.toml:\nexclude = ["tests/fixtures"]\n'
    )
