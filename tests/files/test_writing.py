import errno
import itertools
import os
import signal
import sys
from pathlib import Path

import pytest

from tidyhook import repair
from tidyhook.files import writing

OLD, NEW = b"if x\n    pass\n", b"if x:\n    pass\n"
FULL = OSError(errno.ENOSPC, "No space left on device")

# Dies at the given call of a built-in function inside the writing module.
KILLED_WRITER = f"""
import os, signal, sys
from tidyhook.files import writing
calls = int(sys.argv[1])
def watch(frame, event, argument):
    global calls
    if event == "c_return" and frame.f_code.co_filename == writing.__file__:
        calls -= 1
        if not calls:
            os.kill(os.getpid(), signal.SIGKILL)
sys.setprofile(watch)
writing.replace("a.py", {OLD!r}, {NEW!r})
"""


@pytest.fixture(params=["renamed", "in place"])
def path(request, write):
    path = write("a.py", OLD)
    if request.param == "in place":
        os.link(path, "../second-name.py")
    return path


def fail(monkeypatch, name, failure, calls):
    """Make the given calls of `os.<name>`, counted from 1, raise `failure`."""
    real, counter = getattr(os, name), itertools.count(1)

    def failing(*arguments):
        if next(counter) in calls:
            raise failure
        return real(*arguments)

    monkeypatch.setattr(os, name, failing)


def test_mode_and_links_are_kept(path):
    path.chmod(0o751)
    os.utime(path, (0, 0))
    os.symlink("a.py", "link.py")
    names = path.stat().st_nlink
    writing.replace("link.py", OLD, NEW)
    assert (path.read_bytes(), path.stat().st_mode & 0o777) == (NEW, 0o751)
    assert (os.readlink("link.py"), path.stat().st_nlink) == ("a.py", names)
    assert path.stat().st_mtime > 0
    assert sorted(os.listdir()) == ["a.py", "link.py"]


def test_a_reader_sees_the_old_content_whole(write):
    with write("a.py", OLD).open("rb") as reader:
        writing.replace("a.py", OLD, NEW)
        assert reader.read() == OLD


@pytest.mark.skipif(os.geteuid() != 0, reason="only root can give a file away")
@pytest.mark.parametrize("may_chown", [True, False])
def test_the_owner_is_kept(write, monkeypatch, may_chown):
    path = write("a.py", OLD)
    os.chown(path, 1234, 5678)
    fail(monkeypatch, "chown", OSError(errno.EPERM, "Not permitted"), [] if may_chown else [1])
    writing.replace("a.py", OLD, NEW)
    assert (path.read_bytes(), path.stat().st_uid, path.stat().st_gid) == (NEW, 1234, 5678)


def test_a_mount_point_is_written_in_place(write, monkeypatch):
    path = write("a.py", NEW)
    fail(monkeypatch, "replace", OSError(errno.EBUSY, "Device or resource busy"), [1])
    writing.replace("a.py", NEW, OLD)
    assert (path.read_bytes(), os.listdir()) == (OLD, ["a.py"])


def test_a_read_only_file_is_left_alone_and_stops_no_other(path, write, command):
    path.chmod(0o444)
    other = write("b.py", OLD)
    result = command("--fix", "--output-format=json")
    assert (result.status, path.read_bytes(), other.read_bytes()) == (2, OLD, NEW)
    assert result.files["a.py"]["reason"] == "not fixed: it is read-only"


def test_a_file_saved_during_the_search_is_left_alone(path, command, monkeypatch):
    def find_errors(*arguments, real=repair.find_errors, **options):
        path.write_bytes(b"if y\n    pass\n")
        return real(*arguments, **options)

    monkeypatch.setattr(repair, "find_errors", find_errors)
    result = command("--fix")
    assert (result.status, path.read_bytes(), os.listdir()) == (2, b"if y\n    pass\n", ["a.py"])
    assert "it changed while it was being checked" in result.out


@pytest.mark.parametrize(
    ("failure", "raised"), [(FULL, writing.WriteError), (KeyboardInterrupt, KeyboardInterrupt)]
)
def test_a_full_disk_or_ctrl_c_leaves_the_old_content(path, monkeypatch, failure, raised):
    writes = path.stat().st_nlink  # in place there are two: the recovery copy, then the file
    for call in range(1, writes + 1):
        with monkeypatch.context() as patch, pytest.raises(raised):
            fail(patch, "fsync", failure, [call])
            writing.replace("a.py", OLD, NEW)
        assert (path.read_bytes(), os.listdir()) == (OLD, ["a.py"])


def test_the_recovery_copy_stays_when_the_old_content_cannot_be_put_back(git, write, monkeypatch):
    os.link(write("a.py", OLD), "../second-name.py")
    fail(monkeypatch, "fsync", FULL, [2, 3])
    with pytest.raises(writing.WriteError, match="its old content is in ") as raised:
        writing.replace("a.py", OLD, NEW)
    assert Path(str(raised.value).partition(" is in ")[2]).read_bytes() == OLD
    assert git("status", "--porcelain") == "?? a.py\n"


@pytest.mark.skipif(sys.platform == "win32", reason="needs SIGKILL")
def test_a_kill_at_any_step_loses_nothing_and_leaves_nothing_for_git(git, path, python):
    for step in itertools.count(1):
        path.write_bytes(OLD)
        status = python("-c", KILLED_WRITER, str(step)).status
        assert path.read_bytes() in (OLD, NEW)
        assert git("status", "--porcelain", "--untracked-files=all") == "?? a.py\n"
        if status != -signal.SIGKILL:
            break
    assert (status, path.read_bytes()) == (0, NEW)
    assert step > 10


def test_where_a_copy_would_lose_attributes_the_file_itself_is_written(write, monkeypatch):
    path = write("a.py", OLD)
    inode = path.stat().st_ino
    monkeypatch.setattr(writing, "_COPIES_ALL", False)
    writing.replace("a.py", OLD, NEW)
    assert (path.read_bytes(), path.stat().st_ino, os.listdir()) == (NEW, inode, ["a.py"])
