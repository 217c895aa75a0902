import pytest

from tidyhook.files.globs import Globs


@pytest.mark.parametrize(
    ("glob", "matching", "other"),
    [
        ("build", "src/build/a.py", "src/builder/a.py"),
        ("build/", "build/a.py", "build.py"),
        ("gen_*.py", "src/gen_a.py", "src/a_gen_b.py"),
        ("./a.py", "a.py", "src/a.py"),
        ("src/*.py", "src/deep/a.py", "lib/src/a.py"),
        ("**/data/*.json", "data/a.json", "metadata/a.json"),
        ("a/**/b.py", "a/b.py", "a/ab.py"),
        ("*.{json,toml}", "a.toml", "a.py"),
        ("v[0-9].py", "v1.py", "vx.py"),
        ("[", "[", "a.py"),
    ],
)
def test_a_glob(glob, matching, other):
    globs = Globs([("/home/[a]/project", glob)])
    assert globs.match(f"/home/[a]/project/{matching}")
    assert not globs.match(f"/home/[a]/project/{other}")


def test_the_folders_that_hold_the_project_do_not_count():
    assert not Globs([("/build/project", "build")]).match("/build/project/a.py")
