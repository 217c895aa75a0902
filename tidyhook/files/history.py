"""A file's earlier texts. All that asks what git had of a file asks here."""

import os
from collections.abc import Iterable
from contextlib import suppress
from typing import NamedTuple

from tidyhook.files import encoding, git
from tidyhook.files.encoding import Source
from tidyhook.languages.base import Language
from tidyhook.text.lines import likeness

_COMMITS_BACK = 50
"""How far back the commit is looked for that gave a file its text."""
_MOST_COMPARED = 10
"""How many deleted files are read, to find the one that a new file was renamed from."""
_ALIKE = 0.5
"""The `likeness` from which two texts are versions of one file."""
_MOST_SHRINKING = 3
"""A file that is more times as large cannot be so alike, and is not read."""


class _File(NamedTuple):
    top: str
    """The top folder of its repository."""
    name: str
    """Its path from there, as git spells it."""
    source: Source
    language: Language


class Earlier(NamedTuple):
    texts: list[str]
    """The most similar first."""
    sides: tuple[str, ...]
    """If a merge made the text: ours, and then theirs."""


class History:
    """The earlier texts of one run's files, as a checkout would write them.

    The change that is checked starts at the commit `base`, or where `pre-commit run --from-ref`
    says. Otherwise it starts at HEAD, and during a merge also at the other side.
    """

    def __init__(self, base: str | None = None) -> None:
        self._base = base or os.environ.get("PRE_COMMIT_FROM_REF")
        self._starts: dict[str, list[str]] = {}
        self._deleted: dict[tuple[str, str], dict[str, int]] = {}

    def before_change(self, path: str, source: Source, language: Language) -> list[str]:
        """Return the file's text at each start of the change. What it has there is not new."""
        file = _located(path, source, language)
        return self._texts(file, self._starts_in(file.top)) if file else []

    def before_mistake(self, path: str, source: Source, language: Language) -> Earlier:
        """Return the texts that this one was made from.

        If it is committed already, as in CI, those are in the parents of the commit that made it.
        """
        if not (file := _located(path, source, language)):
            return Earlier([], ())
        lines, starts = source.text.splitlines(), self._starts_in(file.top)
        texts = self._texts(file, dict.fromkeys(["HEAD", *starts]))
        sides = texts if len(starts) == 2 else []
        if any(text.splitlines() == lines for text in texts):
            sides = self._texts(file, git.parents_of_change(file.top, file.name, _COMMITS_BACK))
            texts = [*texts, *sides]
        others = [text for text in dict.fromkeys(texts) if text.splitlines() != lines]
        others.sort(key=lambda text: -likeness(text, source.text))
        return Earlier(others, tuple(sides) if len(sides) == 2 else ())

    def _starts_in(self, top: str) -> list[str]:
        """A submodule does not have the base, and starts at its own HEAD."""
        if top not in self._starts:
            base = self._base and (git.merge_base(self._base, top) or git.resolved(top, self._base))
            self._starts[top] = [base] if base else ["HEAD", *git.merging(top)]
        return self._starts[top]

    def _texts(self, file: _File, commits: Iterable[str]) -> list[str]:
        return [text for commit in commits if (text := self._text(file, commit)) is not None]

    def _text(self, file: _File, commit: str) -> str | None:
        top, name, source, language = file
        if (data := git.checked_out(top, commit, name)) is None:
            return self._text_before_rename(file, commit)
        text = _decoded(data, language)
        if (text and likeness(text, source.text) >= _ALIKE) or not git.has_filter(top, name):
            return text
        # A checkout has not undone what the clean filter did, such as to encrypt the file.
        return source.text if git.stores_same(top, commit, name, source.data) else None

    def _text_before_rename(self, file: _File, commit: str) -> str | None:
        """The text of the deleted file that is most like this one, if the two are alike."""
        top, name, source, language = file
        if (top, commit) not in self._deleted:
            self._deleted[top, commit] = git.deleted_since(top, commit)
        sizes = self._deleted[top, commit]

        def distance(old: str) -> tuple[bool, int]:
            """A file that was only moved has its name, and any other nearly its size."""
            is_renamed = os.path.basename(old) != os.path.basename(name)
            return is_renamed, abs(sizes[old] - len(source.data))

        fitting = (old for old, size in sizes.items() if size <= _MOST_SHRINKING * len(source.data))
        nearest = sorted(fitting, key=distance)[:_MOST_COMPARED]
        stored = (git.checked_out(top, commit, old) for old in nearest)
        texts = filter(None, (_decoded(data, language) for data in stored if data))
        share, best = max(((likeness(text, source.text), text) for text in texts), default=(0, ""))
        return best if share >= _ALIKE else None


def _located(path: str, source: Source, language: Language) -> _File | None:
    path = os.path.realpath(path)
    if not (top := git.root(os.path.dirname(path))):
        return None
    return _File(top, os.path.relpath(path, top).replace(os.sep, "/"), source, language)


def _decoded(data: bytes, language: Language) -> str | None:
    with suppress(encoding.UnreadableError, encoding.EncodingError):
        return encoding.decode(data, language).text
    return None
