import errno
import os
import shutil
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from tidyhook import cache
from tidyhook.engine import library

WITHOUT_PREBUILT = """
from tidyhook import __main__, cache
from tidyhook.engine import library
library._sound_files = lambda: [{library!r}]
cache.PREBUILT = "missing"
raise SystemExit(__main__.main())
"""


@pytest.fixture(scope="module")
def without_prebuilt():
    """A program that has the kernels, and no other entry of the build's."""
    return WITHOUT_PREBUILT.format(library=library.load()._name)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    (tmp_path / "tmp").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "tmp"))
    monkeypatch.setenv("TIDYHOOK_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setattr(cache, "PREBUILT", str(tmp_path / "prebuilt"))
    return tmp_path / "cache"


def entries():
    return [path for path in Path(cache.directory()).iterdir() if path.name != ".gitignore"]


def test_keys_that_look_alike_stay_apart():
    cache.write("../a/b", b"one")
    cache.write("../a.b", b"two")
    assert (cache.read("../a/b"), cache.read("../a.b"), cache.read("c")) == (b"one", b"two", None)
    assert len(entries()) == 2


@pytest.mark.parametrize("damage", [lambda data: b"", lambda data: data[:-1], bytes.upper])
def test_a_damaged_entry_is_a_miss(damage):
    cache.write("key", b"value")
    (entry,) = entries()
    entry.write_bytes(damage(entry.read_bytes()))
    assert cache.read("key") is None


def test_a_failed_write_keeps_the_old_entry_and_leaves_nothing(monkeypatch):
    def full(*arguments):
        raise OSError(errno.ENOSPC, "No space left on device")

    cache.write("key", b"old")
    monkeypatch.setattr(os, "replace", full)
    cache.write("key", b"new")
    assert cache.read("key") == b"old"
    assert len(entries()) == 1


def test_deleting_the_cache_in_mid_run_is_safe(folder):
    cache.write("key", b"old")
    shutil.rmtree(folder)
    assert cache.read("key") is None
    cache.write("key", b"new")
    assert cache.read("key") == b"new"


def test_a_read_only_cache_gives_way_to_a_private_folder(folder, tmp_path, monkeypatch):
    monkeypatch.setattr(os, "access", lambda path, mode: not path.startswith(str(folder)))
    chosen = Path(cache.directory())
    assert chosen.parent == tmp_path / "tmp"
    assert chosen.stat().st_mode & 0o777 == 0o700


def test_another_users_folder_is_not_trusted(tmp_path, monkeypatch):
    monkeypatch.setattr(os, "geteuid", lambda: os.getuid() + 1)
    chosen = Path(cache.directory())
    assert chosen.parent == tmp_path / "tmp"
    assert not chosen.name.startswith(f"tidyhook-{os.getuid()}-")


def test_nothing_raises_when_no_folder_is_writable(folder, monkeypatch):
    folder.write_text("a file in the way")
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    cache.write("key", b"value")
    assert cache.read("key") is None


def test_git_sees_the_users_files_but_not_a_cache_among_them(git, write, monkeypatch):
    monkeypatch.setenv("TIDYHOOK_CACHE_DIR", str(write("mine.py").parent))
    cache.write("key", b"value")
    assert git("status", "--porcelain") == "?? mine.py\n"


def test_what_the_package_was_built_with_is_found_without_a_cache(folder):
    cache.write("key", b"value")
    shutil.move(cache.directory(), cache.PREBUILT)
    assert cache.read("key") == b"value"


def test_several_first_runs_at_once_then_a_run_on_a_corrupt_cache(write, python, without_prebuilt):
    write("a.py", "if x\n    pass\n")

    def run(_):
        return python("-c", without_prebuilt, "--diff", "--unsafe-fixes", "--quiet")

    with ThreadPoolExecutor(3) as pool:
        first = set(pool.map(run, range(3)))
    for path in Path(cache.directory()).rglob("*"):
        if path.is_file():
            path.write_bytes(path.read_bytes()[: path.stat().st_size // 2])
    (result,) = first | {run(None)}
    assert "+if x:\n" in result.out
    assert (result.status, result.err) == (1, "")
