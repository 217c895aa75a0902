from tidyhook.files.git import checked_out, list_files


def test_the_committed_content_of_an_oddly_named_file(git, write):
    name = "src/--output=:a *.py"
    write(name, "old")
    assert checked_out(".", "HEAD", name) is None
    git("add", ".")
    git("commit", "-m", "Add")
    write(name, "new")
    assert checked_out(".", "HEAD", name) == b"old"


def test_a_hooks_variables_do_not_mislead_git_in_a_subfolder(git, write, monkeypatch):
    write(".gitignore", "b.py\n")
    write("src/a.py")
    write("src/b.py")
    monkeypatch.setenv("GIT_DIR", ".git")
    assert list_files("src") == ["a.py"]


def test_outside_a_repository_nothing_is_known(write):
    assert (checked_out(".", "HEAD", write("a.py").name), list_files(".")) == (None, None)


def test_in_a_refused_repository_only_named_files_are_fixed(git, write, command, monkeypatch):
    write(".gitignore", "ignored.py\n")
    ignored, named = (write(name, "if x\n    pass\n") for name in ("ignored.py", "named.py"))
    monkeypatch.setenv("GIT_TEST_ASSUME_DIFFERENT_OWNER", "1")
    run = command("--fix", ".", "named.py")
    assert "dubious ownership" in run.err
    assert "git config --global --add safe.directory" in run.err
    assert (":" in ignored.read_text(), ":" in named.read_text()) == (False, True)
