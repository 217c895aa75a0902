"""Evidence about a file from the files around it."""

import os
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

from tidyhook.identify.tags import find_tags
from tidyhook.identify.templates import exposure
from tidyhook.languages.base import Language

_MOST, _LARGEST = 20, 100_000


def neighbours(path: str) -> dict[str, str]:
    """Return the text of some other files in its folder that have its suffix, by their paths."""
    folder, own = os.path.split(os.path.abspath(path))
    suffix, found = os.path.splitext(own)[1], {}
    with suppress(OSError), os.scandir(folder) as entries:
        names = sorted(e.name for e in entries if e.name.endswith(suffix) and e.is_file())
        for name in [name for name in names if name != own][:_MOST]:
            other = os.path.join(folder, name)
            with open(other, encoding="utf-8-sig", errors="replace") as file:
                found[other] = file.read(_LARGEST)
    return found


def has_above(path: str, name: str) -> bool:
    """Say whether a file of this name is in its folder, or in one above."""
    return any((folder / name).is_file() for folder in Path(path).absolute().parents)


def is_rendered(path: str, language: Language, *, alone: bool = False) -> bool | None:
    """Say whether a tool fills in this file before it is read, or None if nothing shows it.

    It does under a folder like `{{ cookiecutter.name }}`, in Hugo's `archetypes`, in a Helm chart's
    `templates`, and beside files that are surely templates. It does not beside files that keep all
    their tags in strings. With `alone`, no other file is looked at.
    """
    whole = os.path.abspath(path)
    if "{{" in whole or (language.name == "markdown" and f"{os.sep}archetypes{os.sep}" in whole):
        return True
    if alone:
        return None
    chart, templates, _ = whole.rpartition(f"{os.sep}templates{os.sep}")
    if templates and os.path.isfile(os.path.join(chart, "Chart.yaml")):
        return True
    outer = language.outer
    votes = [_vote(text, outer) for text in neighbours(path).values()] if outer else []
    rendered, plain = votes.count(True), votes.count(False)
    return None if rendered == plain else rendered > plain


@lru_cache(4 * _MOST)
def _vote(text: str, language: Language) -> bool | None:
    if not (tags := find_tags(text, language)):
        return None
    found = exposure(text, language, tags)
    if found.bare:
        return ((found.is_sure or found.is_habit) and bool(language.fault(text))) or None
    return False if found.quoted else None
