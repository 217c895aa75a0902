"""Asks git about files. Without git or a repository, the answers are None or empty."""

import os
from functools import cache

from tidyhook.folders import upward

TYPE_CHECKING = False
if TYPE_CHECKING:
    from subprocess import CompletedProcess

# git sets these for a hook, relative to a folder that our commands may not run in.
_HOOK_VARIABLES = ("GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_PREFIX")
_UNOBTRUSIVE = {
    "GIT_LFS_SKIP_SMUDGE": "1",
    "GIT_NO_LAZY_FETCH": "1",
    "GIT_OPTIONAL_LOCKS": "0",
    "GIT_TERMINAL_PROMPT": "0",
}
_TIMEOUT_SECONDS = 60


def list_files(folder: str) -> list[str] | None:
    """Return the tracked and untracked files in `folder`, relative to it, without ignored ones."""
    listing = _git(folder, "ls-files", "-z", "--cached", "--others", "--exclude-standard")
    if listing is None or (not listing and _git(folder, "check-ignore", "--", ".")):
        return None  # whoever names an ignored folder wants it checked
    return sorted({os.fsdecode(name) for name in listing.split(b"\0") if name})


def refusal(folder: str) -> str | None:
    """If git will not read the repository that `folder` is in, say why and what to do about it."""
    done = _run(folder, "rev-parse", "--git-dir")
    if not done or not done.returncode or b"not a git repository" in done.stderr:
        return None
    if b"safe.directory" not in done.stderr:
        cause = done.stderr.decode(errors="replace").strip().partition("\n")[0]
        return f"git cannot read {root(folder)} ({cause}); mend that"
    import shlex

    cure = f"git config --global --add safe.directory {shlex.quote(root(folder) or folder)}"
    cause = "git refuses a repository of another user (dubious ownership)"
    return f"{cause}; if you trust it, run `{cure}`"


def is_link(path: str) -> bool:
    """Say whether git records the file as a symbolic link, which it may check out as text."""
    folder, name = os.path.split(os.path.abspath(path))
    entry = _git(folder, "--literal-pathspecs", "ls-files", "--stage", "--", name) or b""
    return entry.startswith(b"120000 ") and not os.path.islink(path)


def checked_out(top: str, commit: str, name: str) -> bytes | None:
    """Return a file's content in a commit, through the filters and line ends of a checkout."""
    return _git(top, "cat-file", "--filters", f"{commit}:{name}")


def has_filter(top: str, name: str) -> bool:
    """Say whether the attributes give a file a filter, so that git stores something else."""
    answer = _git(top, "check-attr", "filter", "--", name)
    return answer is not None and not answer.endswith((b" unspecified\n", b" unset\n"))


def stores_same(top: str, commit: str, name: str, data: bytes) -> bool:
    """Say whether `data`, once filtered, is what a commit has for this file."""
    blob = _git(top, "hash-object", "--stdin", f"--path={name}", stdin=data)
    return blob is not None and blob == _git(top, "rev-parse", f"{commit}:{name}")


def deleted_since(top: str, commit: str) -> dict[str, int]:
    """Return the size of each file that a commit has, and the work tree does not."""
    fields = (_git(top, "diff-index", "-z", "--diff-filter=D", commit, "--") or b"").split(b"\0")
    names, blobs = fields[1::2], [entry.split()[2] for entry in fields[:-1:2]]
    sizes = zip(names, _described(top, blobs, "objectsize"), strict=False)
    return {os.fsdecode(name): int(size) for name, size in sizes if size.isdigit()}


def parents_of_change(top: str, name: str, reach: int) -> list[str]:
    """Return the parents of the commit that last changed a file, if it is within `reach`."""
    versions = [os.fsencode(f"HEAD~{back}:{name}") for back in range(reach + 1)]
    blobs = _described(top, versions, "objectname")
    back = next((back for back, blob in enumerate(blobs[1:]) if blob != blobs[0]), None)
    found = None if back is None else _git(top, "rev-parse", f"HEAD~{back}^@")
    return (found or b"").decode().split()


def merging(top: str) -> list[str]:
    """Return the commits that are being merged into HEAD.

    While git runs `pre-merge-commit`, only the names of some variables tell them.
    """
    named = [key.removeprefix("GITHEAD_") for key in os.environ if key.startswith("GITHEAD_")]
    return [*filter(None, (resolved(top, each) for each in named or ["MERGE_HEAD"]))]


def resolved(top: str, revision: str) -> str | None:
    """Return the commit that a revision names, if the repository has it."""
    found = _git(top, "rev-parse", "--verify", "--end-of-options", f"{revision}^{{commit}}")
    return found.decode().strip() if found else None


def merge_base(revision: str, folder: str = os.curdir) -> str | None:
    """Return the newest commit that HEAD shares with `revision`."""
    found = _git(folder, "merge-base", "--end-of-options", revision, "HEAD")
    return found.decode().strip() if found else None


def changed_files(top: str, commit: str) -> set[str] | None:
    """Return the changed and untracked files since `commit`, relative to the repository `top`."""
    tracked = _git(top, "diff", "-z", "--name-only", "--no-renames", commit, "--")
    untracked = _git(top, "ls-files", "-z", "--others", "--exclude-standard")
    if tracked is None or untracked is None:
        return None
    return {os.path.normpath(os.fsdecode(name)) for name in (tracked + untracked).split(b"\0")}


def parents() -> list[str]:
    """Return the parents of HEAD, even where a shallow clone lacks them."""
    header = (_git(os.curdir, "cat-file", "commit", "HEAD") or b"").partition(b"\n\n")[0]
    return [line[7:].decode() for line in header.split(b"\n") if line.startswith(b"parent ")]


def obtain(commit: str) -> bool:
    """Fetch a commit from `origin` unless the clone has it, and say whether it is there now."""
    if resolved(os.curdir, commit):
        return True
    shallow = _git(os.curdir, "rev-parse", "--is-shallow-repository") == b"true\n"
    options = ["--no-tags", "--no-recurse-submodules", *["--depth=1"] * shallow]
    return _git(os.curdir, "fetch", *options, "origin", commit) is not None


def root(folder: str) -> str | None:
    """Return the real path of the top folder of the repository that `folder` is in."""
    return next(filter(is_top, upward(os.path.realpath(folder))), None)


def is_top(folder: str) -> bool:
    return os.path.exists(os.path.join(folder, ".git"))


@cache
def superproject(top: str) -> str:
    """Return the outermost repository that has the one at `top` as a submodule, or else `top`."""
    if not root(os.path.dirname(top)):
        return top
    outer = (_git(top, "rev-parse", "--show-superproject-working-tree") or b"").removesuffix(b"\n")
    return superproject(os.path.realpath(os.fsdecode(outer))) if outer else top


def _described(top: str, objects: list[bytes], field: str) -> list[bytes]:
    """One line on each object: that field of it, or else that it is missing."""
    question = b"".join(name + b"\n" for name in objects)
    answer = _git(top, "cat-file", f"--batch-check=%({field})", stdin=question) if objects else None
    return (answer or b"").splitlines()


def _git(folder: str, *arguments: str, stdin: bytes = b"") -> bytes | None:
    done = _run(folder, *arguments, stdin=stdin)
    return done.stdout if done and not done.returncode else None


def _run(folder: str, *arguments: str, stdin: bytes = b"") -> "CompletedProcess[bytes] | None":
    if not root(folder):
        return None
    import subprocess

    environment = {key: value for key, value in os.environ.items() if key not in _HOOK_VARIABLES}
    try:
        return subprocess.run(
            ["git", *arguments],
            cwd=folder,
            env=environment | _UNOBTRUSIVE | {"LANGUAGE": "en"},
            input=stdin,
            capture_output=True,
            timeout=_TIMEOUT_SECONDS,
        )
    except (OSError, subprocess.SubprocessError):
        return None
