"""What git had of a file decides which errors are old, and which dialects count."""

from importlib.util import find_spec

import pytest

from tidyhook import languages
from tidyhook.files import encoding
from tidyhook.files.history import History

OLD = "".join(f"value_{number} = {number}\n" for number in range(10))
NEW = OLD + "f(\n"
C_SETTINGS = "[languages.c]\ntree-sitter = 'c'\n"
VALID_C = (
    "#include <stdarg.h>\n\nlong next(va_list ap) {\n"
    "    long value = va_arg(ap, unsigned long);\n    return value;\n}\n"
)
"""tree-sitter rejects this."""
BROKEN_C = "\nint zero(void) {\n    int none = 0\n    return none;\n}\n"
ROT13 = "tr a-zA-Z n-za-mN-ZA-M"
needs_c = pytest.mark.skipif(not find_spec("tree_sitter_c"), reason="it is in the `dev` extra")


@pytest.fixture
def commit(git, write):
    def commit(**files):
        for name, text in files.items():
            write(name.replace("_", "."), text)
        git("add", "--all")
        git("commit", "--quiet", "--allow-empty", "-m", "Change")
        return git("rev-parse", "HEAD").strip()

    return commit


def texts(path, base=None):
    """(before the change, before the mistake)"""
    python, history = languages.load("python"), History(base)
    file = str(path), encoding.decode(path.read_bytes(), python), python
    return history.before_change(*file), history.before_mistake(*file).texts


def test_a_file_outside_git_or_new_to_it_has_none(write, git, commit):
    assert texts(write("a.py", NEW)) == ([], [])
    commit(b_py="something = 'else'\n")
    git("rm", "--quiet", "b.py")
    assert texts(write("c.py", "other = 1\n")) == ([], [])


@pytest.mark.parametrize("is_staged", [True, False])
def test_a_rename_is_followed(write, git, commit, is_staged):
    commit(a_py=OLD, b_py="other = 1\n" * 10)
    write("a.py").unlink(), write("b.py").unlink()
    path = write("src/new.py", NEW)
    git("add", "--all") if is_staged else None
    assert texts(path) == ([OLD], [OLD])


def test_a_committed_mistake_is_compared_with_the_parents_of_its_commit(write, commit):
    base = commit(a_py="first = 0\n" + OLD)
    commit(a_py=OLD), commit(a_py=NEW), commit(b_py="")
    path = write("a.py", NEW.replace("\n", "\r\n"))
    assert texts(path) == ([NEW], [OLD])
    assert texts(path, base) == (["first = 0\n" + OLD], [OLD, "first = 0\n" + OLD])


def test_both_sides_of_a_merge_count(write, git, commit, monkeypatch):
    start = commit(a_py=OLD)
    theirs = commit(a_py=OLD + "theirs = 'a long line'\n")
    git("checkout", "--quiet", "--detach", start)
    commit(a_py="ours = 1\n" + OLD)
    sides = ["ours = 1\n" + OLD, OLD + "theirs = 'a long line'\n"]
    git("merge", "--quiet", "--no-commit", theirs)
    path = write("a.py", sides[0] + "theirs = 'a long line'\nf(\n")
    assert texts(path) == (sides, sides[::-1])

    git("merge", "--quit")  # as in `pre-merge-commit`, which runs before MERGE_HEAD is written
    monkeypatch.setenv(f"GITHEAD_{theirs}", "feature")
    assert texts(path)[0] == sides


def test_a_filter_is_undone(write, git, commit):
    git("config", "filter.secret.clean", ROT13)
    git("config", "filter.secret.smudge", ROT13)
    commit(_gitattributes="*.py filter=secret\n", a_py=OLD)
    assert texts(write("a.py", NEW)) == ([OLD], [OLD])


def test_what_a_filter_stored_is_not_taken_for_the_text(write, git, commit):
    git("config", "filter.secret.clean", ROT13)
    commit(_gitattributes="*.py filter=secret\n", a_py=OLD)
    assert texts(write("a.py", OLD)) == ([OLD], [])
    assert texts(write("a.py", NEW)) == ([], [])


@needs_c
def test_valid_c_survives_a_move_and_its_old_error_is_counted(write, git, commit, command):
    commit(tidyhook_toml=C_SETTINGS, a_c=VALID_C)
    git("mv", "a.c", "b.c")
    run = command("--fix", "b.c")
    assert (run.status, git("diff")) == (0, "")
    assert run.out == "Checked 1 file: no errors. Passed over 1 old error that git already has.\n"


@needs_c
def test_valid_c_is_not_changed_in_a_new_file_either(write, command):
    write("tidyhook.toml", C_SETTINGS)
    path = write("a.c", VALID_C)
    command("--fix")
    assert path.read_text() == VALID_C


@needs_c
def test_the_start_of_pre_commits_range_is_the_base(commit, command, monkeypatch):
    base = commit(tidyhook_toml=C_SETTINGS, a_c=VALID_C)
    commit(a_c=VALID_C + BROKEN_C)
    assert command("a.c").status == 0
    monkeypatch.setenv("PRE_COMMIT_FROM_REF", base)
    (error,) = command("--output-format=json", "a.c").files["a.c"]["errors"]
    assert error["line"] > VALID_C.count("\n")


@pytest.mark.parametrize(
    ("earlier", "added", "status"),
    [
        (OLD, "%pip install x\n", "broken"),
        (OLD + "!ls\n", "%pip install x\n", "skipped"),
        (OLD, "# %%\n%pip install x\n", "skipped"),
    ],
)
def test_a_plain_file_turns_into_a_dialect_only_by_naming_it(
    write, commit, command, earlier, added, status
):
    commit(a_py=earlier)
    path = write("a.py", earlier + added)
    assert command("--fix", "--output-format=json").files["a.py"]["status"] == status
    assert path.read_text() == earlier + added
