"""Suggests an `exclude` line for folders whose files are probably broken on purpose."""

import json
import os
import re
from collections import defaultdict
from collections.abc import Set
from functools import cache
from itertools import takewhile

from tidyhook.folders import holds, upward
from tidyhook.identify.names import by_path
from tidyhook.planning import Plan
from tidyhook.report import terminal
from tidyhook.report.model import Report

_FEWEST_FILES = 3
"""Fewer broken files than this are ordinary mistakes, even if they are alone in their folder."""


def suggest_exclude(plan: Plan, report: Report) -> None:
    """Suggest each folder of test data with a broken file, and each with only broken files."""
    if plan.settings.quiet or plan.stdin is not None:
        return
    files, top = [file for file in report.files if file.status == "broken"], plan.level.root
    broken = {os.path.abspath(file.path) for file in files}
    checked = {os.path.abspath(target.path) for target in plan.targets}
    found = {file.test_data for file in files if file.test_data} | _failing(broken, checked, top)
    folders: list[str] = []
    for folder in sorted(found - {top}):
        if holds(top, folder) and not any(holds(outer, folder) for outer in folders):
            folders.append(folder)
    if not folders:
        return
    globs = [glob for root, glob in plan.level.stored.exclude if root == top]
    globs += (_glob(folder, checked, top) for folder in folders)
    subject = "this folder" if len(folders) == 1 else "these folders"
    place = plan.level.path or "tidyhook.toml"
    if os.path.basename(place) == "pyproject.toml":
        place = f"[tool.tidyhook] of {place}"
    line = f"exclude = {json.dumps(globs, ensure_ascii=False)}"
    terminal.note(f"if what is in {subject} is broken on purpose, put this in {place}:", line)


def _failing(broken: Set[str], checked: Set[str], top: str) -> set[str]:
    """Return the folders inside `top` in which every file is broken. All paths are absolute."""

    @cache
    def fails(folder: str) -> bool:
        """A hook checks only the staged files, so the others on disk may be valid."""
        paths = (os.path.join(inner, name) for inner, _, names in os.walk(folder) for name in names)
        known = (path for path in paths if path in checked or by_path(path))
        return folder != top and holds(top, folder) and all(path in broken for path in known)

    by_widest = defaultdict(list)
    for path in broken:
        if failing := [*takewhile(fails, upward(os.path.dirname(path)))]:
            by_widest[failing[-1]].append(path)
    return {os.path.commonpath(each) for each in by_widest.values() if len(each) >= _FEWEST_FILES}


def _glob(folder: str, checked: Set[str], top: str) -> str:
    """A glob for one folder: `samples`, or `./samples` if that would also match `docs/samples`."""
    name = os.path.relpath(folder, top).replace(os.sep, "/")
    others = (path.removeprefix(top) for path in checked if not holds(folder, path))
    has_namesake = any(name in path.split(os.sep) for path in others)
    return "./" * has_namesake + re.sub(r"[*\[{}]", "?", name)
