"""The key of the cached install."""

import pytest

from tidyhook.action import install


@pytest.mark.parametrize(
    ("name", "counts"),
    [
        ("grammars/general.npz", True),
        ("grammars/roles.toml", True),
        ("grammars/lua/grammar.ebnf", True),
        ("tidyhook/cli.py", True),
        ("tidyhook/__pycache__/cli.pyc", False),
        ("tidyhook/prebuilt/kernels.so", False),
    ],
)
def test_it_changes_with_each_file_that_is_shipped(write, tmp_path, monkeypatch, name, counts):
    monkeypatch.setattr(install, "_SOURCE", write("pyproject.toml", "").parent.resolve())
    monkeypatch.setenv("RUNNER_TEMP", str(tmp_path))
    write("hatch_build.py", "")
    write(name, "old")
    before = install._key()
    write(name, "new")
    assert (install._key() != before) == counts
