"""Finds the base commit of the push, pull request or merge group that started the workflow."""

import json
import os
import re
from typing import Any

from tidyhook.files import git

_COMMIT = re.compile(r"(?!0+$)[0-9a-f]{40,64}")  # a new branch starts from zeros


def base() -> str | None:
    """Return the commit to compare the checkout with, fetched if need be, or None."""
    commit = _named_base(_event())
    if not _COMMIT.fullmatch(commit) or not git.obtain(commit):
        return None
    return git.merge_base(commit) or commit  # a shallow clone has no history that joins the two


def lacks_request() -> bool:
    """Say whether the checkout is the base branch, as it is on `pull_request_target` by default."""
    request = _event().get("pull_request")
    head = request and git.resolved(os.curdir, "HEAD")
    if not request or request["head"]["sha"] in (head, *git.parents()):
        return False
    is_target = os.environ.get("GITHUB_EVENT_NAME") == "pull_request_target"
    return is_target or head == request["base"]["sha"]


def _event() -> dict[str, Any]:
    if not (path := os.environ.get("GITHUB_EVENT_PATH")):
        return {}
    with open(path, "rb") as file:
        return dict(json.load(file))


def _named_base(event: dict[str, Any]) -> str:
    named = event.get("merge_group", {}).get("base_sha") or event.get("before", "")
    if request := event.get("pull_request"):
        # The usual checkout is a merge commit. Its first parent may be newer than the event's base.
        parents = git.parents()
        named = parents[0] if parents[1:] == [request["head"]["sha"]] else request["base"]["sha"]
    return str(named)
