from tidyhook.files.git import committed, list_files


def test_the_committed_content_of_an_oddly_named_file(git, write):
    name = "src/--output=:a *.py"
    write(name, "old")
    assert committed(name) is None
    git("add", ".")
    git("commit", "-m", "Add")
    write(name, "new")
    assert committed(name) == b"old"


def test_a_hooks_variables_do_not_mislead_git_in_a_subfolder(git, write, monkeypatch):
    write(".gitignore", "b.py\n")
    write("src/a.py")
    write("src/b.py")
    monkeypatch.setenv("GIT_DIR", ".git")
    assert list_files("src") == ["a.py"]


def test_outside_a_repository_nothing_is_known(write):
    assert (committed(str(write("a.py"))), list_files(".")) == (None, None)
