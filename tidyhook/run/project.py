"""Tells whether a broken file is in a folder of its project's test data."""

import os

from tidyhook import settings
from tidyhook.files import git
from tidyhook.files.selection import Target
from tidyhook.folders import holds, upward
from tidyhook.identify import fixtures


def test_data_around(target: Target) -> str | None:
    """Return the folder of test data that a file is in. Folders above its project do not count."""
    path = os.path.abspath(target.path)
    top = _shared_folder(path) if target.is_alone else _project(path, target.found_in)
    folder = fixtures.folder_of(path, top)
    return folder and os.path.normpath(os.path.join(top, folder))


def _project(path: str, found_in: str | None) -> str:
    """Return the top folder of a file's project.

    Test data may have a `.git` or settings of its own, so the working folder's project comes first.
    """
    here = os.getcwd()
    for start in (here, os.path.dirname(path)):
        top = _marked_top(start)
        if top and holds(top, path):
            return top
    if found_in and not holds(here, path):
        return os.path.dirname(os.path.abspath(found_in))
    return _shared_folder(path)


def _shared_folder(path: str) -> str:
    """Return the deepest folder that holds both the file and the working folder."""
    try:
        return os.path.commonpath([os.getcwd(), os.path.dirname(path)])
    except ValueError:  # on another drive
        return os.path.dirname(path)


def _marked_top(folder: str) -> str | None:
    """Return the nearest folder upward with a `.git`, or else the nearest with settings."""
    if top := next(filter(git.is_top, upward(folder)), None):
        return top
    return next(filter(settings.in_folder, upward(folder)), None)
