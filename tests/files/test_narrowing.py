import os

import pytest


@pytest.fixture
def checked(command):
    """Return a function that runs the command and gives the names of the files it checked."""

    def checked(*arguments):
        lines = command("--verbose", "--budget=0", *arguments).err.splitlines()
        return {line[19:].rpartition(" as ")[0] for line in lines if " checking " in line}

    return checked


@pytest.fixture
def branch(git, write):
    """Be on a branch off `trunk`, which has moved on since."""
    for name in ("same.py", "src/same.py", "src/edited.py", "gone.py", "moved.py", "theirs.py"):
        write(name, f"# {name}\n")
    write(".gitignore", "ignored.py\n")
    git("add", ".")
    git("commit", "-m", "Start")
    git("branch", "topic")
    git("checkout", "--quiet", "-b", "trunk")
    write("theirs.py", "x = 1\n")
    git("commit", "-am", "Move on")
    git("checkout", "--quiet", "topic")
    git("rm", "gone.py")
    git("mv", "moved.py", "src/né w.py")
    git("commit", "-m", "Work")
    write("src/edited.py", "x = 2\n")
    write("untracked.py")
    write("ignored.py")


def test_changed_since_compares_the_working_tree_with_the_merge_base(branch, checked):
    os.utime("same.py", (0, 0))
    assert checked("--changed-since", "trunk") == {"src/edited.py", "src/né w.py", "untracked.py"}


def test_changed_since_narrows_the_given_paths_from_any_folder(branch, git, checked, monkeypatch):
    git("config", "diff.relative", "true")
    monkeypatch.chdir("src")
    assert checked("--changed-since=trunk") == {"edited.py", "né w.py"}
    named = ["same.py", "../untracked.py"]
    assert checked("--changed-since=trunk", *named) == {"../untracked.py"}


def test_changed_since_hides_no_missing_file_and_no_other_repository(branch, git, write, command):
    git("init", "--quiet", "inner")
    write("inner/a.json", "[")
    result = command("--changed-since=HEAD", "--budget=0", "--output-format=json", "inner", "no.py")
    assert list(result.files) == ["inner/a.json", "no.py"]


@pytest.mark.parametrize("revision", ["nowhere", "", "--all", "0" * 40])
def test_without_a_base_everything_is_checked(branch, command, revision):
    result = command(f"--changed-since={revision}")
    assert result.out == "Checked 6 files: no errors.\n"
    assert f"no merge base with '{revision}', so every file is checked" in result.err


def test_shards_divide_the_files_evenly_and_stay_put(write, checked):
    names = {f"src/m{number}.py" for number in range(90)}
    for name in names:
        write(name)
    shares = [checked(f"--shard={index}/3") for index in (1, 2, 3)]
    assert sorted(name for share in shares for name in share) == sorted(names)
    assert min(map(len, shares)) >= 20
    write("a.py")
    assert checked("--shard=2/3") - {"a.py"} == shares[1]
    for spelling in ("./src", os.path.abspath("src")):
        assert set(map(os.path.relpath, checked("--shard=2/3", spelling))) == shares[1]
