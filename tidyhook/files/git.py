"""What git knows about files. Without git or a repository, every answer is None."""

import os

# git sets these for a hook, relative to a folder that our commands may not run in.
_HOOK_VARIABLES = ("GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_PREFIX")
_TIMEOUT_SECONDS = 60


def list_files(folder: str) -> list[str] | None:
    """Return the tracked and untracked files in `folder`, relative to it, without ignored ones."""
    listing = _git(folder, "ls-files", "-z", "--cached", "--others", "--exclude-standard")
    if listing is None or (not listing and _git(folder, "check-ignore", "--", ".")):
        return None  # whoever names an ignored folder wants it checked
    return sorted({os.fsdecode(name) for name in listing.split(b"\0") if name})


def committed(path: str) -> bytes | None:
    """Return the file's content at HEAD."""
    folder, name = os.path.split(os.path.realpath(path))
    return _git(folder, "cat-file", "blob", f"HEAD:./{name}")


def _git(folder: str, *arguments: str) -> bytes | None:
    if not _in_repository(folder):
        return None
    import subprocess

    environment = {key: value for key, value in os.environ.items() if key not in _HOOK_VARIABLES}
    try:
        return subprocess.run(
            ["git", *arguments],
            cwd=folder,
            env=environment | {"GIT_NO_LAZY_FETCH": "1", "GIT_OPTIONAL_LOCKS": "0"},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=_TIMEOUT_SECONDS,
            check=True,
        ).stdout
    except (OSError, subprocess.SubprocessError):
        return None


def _in_repository(folder: str) -> bool:
    folder, below = os.path.realpath(folder), None
    while folder != below:
        if os.path.exists(os.path.join(folder, ".git")):
            return True
        folder, below = os.path.dirname(folder), folder
    return False
