"""Both hooks, installed by the real pre-commit and started by a real `git commit`."""

import shutil
import subprocess
import sysconfig
from pathlib import Path

ROOT = Path(__file__).parents[1]
SHIPPED = ["tidyhook", "grammars", "pyproject.toml", "hatch_build.py", "README.md", "LICENSE"]
BROKEN, FIXED = "if x\n    pass\n", "if x:\n    pass\n"


def publish(git, folder):
    """Commit the working tree to a new repository, and return that commit."""
    folder.mkdir()
    for name in [*SHIPPED, ".pre-commit-hooks.yaml", ".gitignore"]:
        (shutil.copytree if (ROOT / name).is_dir() else shutil.copy)(ROOT / name, folder / name)
    for step in (["init", "--quiet"], ["add", "."], ["commit", "--quiet", "-m", "Publish"]):
        git("-C", folder, *step)
    return git("-C", folder, "rev-parse", "HEAD").strip()


def test_a_commit_is_stopped_then_repaired(git, write, python, tmp_path, monkeypatch):
    revision = publish(git, tmp_path / "published")
    monkeypatch.setenv("PRE_COMMIT_HOME", str(tmp_path / "pre-commit"))
    # pip builds and installs the hook without a network, on the packages that this test runs on.
    monkeypatch.setenv("PYTHONPATH", sysconfig.get_path("purelib"))
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    monkeypatch.setenv("PIP_NO_BUILD_ISOLATION", "0")  # pip reads this variable inverted
    monkeypatch.setenv("VIRTUALENV_NO_PERIODIC_UPDATE", "1")

    def commit(hook):
        repository = f"{{repo: '{tmp_path / 'published'}', rev: '{revision}', hooks: [id: {hook}]}}"
        write(".pre-commit-config.yaml", f"repos: [{repository}]\n")
        git("add", ".")
        done = subprocess.run(["git", "commit", "-m", "Work"], capture_output=True, text=True)
        return done.returncode, done.stdout + done.stderr

    write("tidyhook.toml", 'exclude = ["fixtures"]\nunsafe-fixes = true\n')
    fixture, source = write("fixtures/bad.py", BROKEN), write("-app.py", BROKEN)
    for option in ("--help", "--fix", "--force-exclude", "-", "--"):
        write(option)
    data = write("data.jsonc", "[1 2] // sizes\n")
    assert python("-m", "pre_commit", "install").status == 0

    status, output = commit("tidyhook")
    assert status == 1
    assert "-app.py:1:5: error:" in output
    assert "+ if x:" in output
    assert "fixtures" not in output
    assert source.read_text() == BROKEN

    status, output = commit("tidyhook-fix")
    assert status == 1
    assert "files were modified by this hook" in output
    assert (source.read_text(), fixture.read_text()) == (FIXED, BROKEN)
    assert data.read_text() == "[1, 2] // sizes\n"
    assert git("show", ":-app.py") == BROKEN

    assert commit("tidyhook-fix")[0] == 0
    assert git("show", "HEAD:-app.py") == FIXED
