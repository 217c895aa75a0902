"""All that is learnt about one language, and the file that holds it (see docs/ranking.md)."""

import zipfile
import zlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any

import numpy as np

from tidyhook.engine.arrays import WORD_BITS, Bytes, Ints, Ngrams
from tidyhook.grammar.tidy import STRAY_WORD
from tidyhook.languages.base import Language
from tidyhook.languages.lexer import Lexer
from tidyhook.ranking.forest import Forest
from tidyhook.ranking.mistakes import Mistakes, usual_mistakes
from tidyhook.ranking.ngrams import MAX_WORDS, ORDER, Entries

VERSION = 1
_ITEMS_PLACE = 3
"""The one place in a key of the bracket model that holds a count and not a word."""


class ModelError(ValueError):
    """A model file that cannot be used. The message names the cause."""


@dataclass(frozen=True)
class Model:
    """A word is a terminal's number plus one, or after those one of the common names."""

    terminals: Sequence[str]
    names: Sequence[str]
    spaces: Bytes
    """Out of 255, how often a space parts two terminals on one line."""
    mistakes: Mistakes
    runs: Entries | None = None
    """N-grams by the last words. Without them, those of the file itself are used."""
    brackets: Entries | None = None
    """N-grams by the open bracket."""
    ranker: Forest | None = None
    calibrator: Forest | None = None

    @cached_property
    def run_table(self) -> Ngrams | None:
        return self.runs.table() if self.runs else None

    @cached_property
    def bracket_table(self) -> Ngrams | None:
        return self.brackets.table() if self.brackets else None

    @cached_property
    def _name_words(self) -> dict[str, int]:
        return {name: len(self.terminals) + 1 + rank for rank, name in enumerate(self.names)}

    def words(self, kinds: Sequence[int], texts: Sequence[str]) -> Ints:
        word = self._name_words.get
        return np.array([word(t, k + 1) for k, t in zip(kinds, texts, strict=True)], np.int32)

    def save(self, path: Path) -> None:
        arrays: dict[str, Any] = {
            "version": VERSION,
            "terminals": np.array(self.terminals, str),
            "names": np.array(self.names, str),
            "spaces": self.spaces,
            **{f"mistakes.{name}": table for name, table in self.mistakes._asdict().items()},
        }
        for name, entries in ("runs", self.runs), ("brackets", self.brackets):
            if entries:
                order = np.argsort(entries.keys)
                # The differences, with their bytes grouped by significance, compress well.
                steps = np.diff(entries.keys[order], prepend=0).astype("<i8")
                arrays[f"{name}.steps"] = steps.view(np.uint8).reshape(-1, 8).T.copy()
                arrays[f"{name}.costs"] = entries.costs[order].astype(np.uint8)
        for name, forest in ("ranker", self.ranker), ("calibrator", self.calibrator):
            if forest:
                arrays |= {f"{name}.{key}": part for key, part in forest._asdict().items()}
        with path.open("wb") as file:
            np.savez_compressed(file, **arrays)


def untrained(lexer: Lexer) -> Model:
    """Mistakes and spaces as most languages have them."""
    size = len(lexer.names)
    spaces = np.full((size, size), 200, np.uint8)
    spaces[:, [kind for mark, kind in lexer.literals.items() if mark in ",;.:)]"]] = 50
    spaces[[kind for mark, kind in lexer.literals.items() if mark in ".(["]] = 50
    if STRAY_WORD in lexer.kinds:  # nothing but white space parts the tokens
        spaces[:] = 255
    return Model(lexer.names, (), spaces, usual_mistakes(lexer))


@cache
def model_of(language: Language) -> Model:
    path = language.model_path
    return read_model(Path(path), language.lexer) if path else untrained(language.lexer)


def read_model(path: Path, lexer: Lexer) -> Model:
    """Terminals are matched by name, so a model outlives changes to its grammar."""
    try:
        with np.load(path, allow_pickle=False) as file:
            arrays = dict(file)
        if (version := int(arrays["version"])) == VERSION:
            return _model(arrays, lexer)
    except OSError as error:
        raise ModelError(f"{path}: {error.strerror or error}") from error
    except (ValueError, LookupError, TypeError, EOFError, zipfile.BadZipFile, zlib.error) as error:
        raise ModelError(f"{path}: not a tidyhook model, or a damaged one") from error
    raise ModelError(f"{path}: this tidyhook reads models of version {VERSION}, not {version}")


def _model(arrays: Mapping[str, Any], lexer: Lexer) -> Model:
    stored, names = arrays["terminals"].tolist(), arrays["names"].tolist()
    kinds = np.array([lexer.kinds.get(name, -1) for name in stored])
    known, same = np.flatnonzero(kinds >= 0), stored == lexer.names
    base = untrained(lexer)

    def table(name: str, default: Bytes) -> Bytes:
        result = default.copy()
        result[np.ix_(*[kinds[known]] * result.ndim)] = arrays[name][np.ix_(*[known] * result.ndim)]
        return result

    def entries(name: str) -> Entries | None:
        if f"{name}.steps" not in arrays or len(lexer.names) + len(names) > MAX_WORDS:
            return None
        keys = np.cumsum(arrays[f"{name}.steps"].T.copy().view("<i8")[:, 0], dtype=np.int64)
        found = Entries(keys, arrays[f"{name}.costs"].astype(np.int32))
        return found if same else _renumbered(found, kinds, len(lexer.names), len(names), name)

    def forest(name: str) -> Forest | None:
        if f"{name}.nodes" not in arrays or not same:
            return None
        return Forest(*(arrays[f"{name}.{key}"] for key in Forest._fields))

    mistakes = (table(f"mistakes.{key}", usual) for key, usual in base.mistakes._asdict().items())
    return Model(
        lexer.names,
        names,
        table("spaces", base.spaces),
        Mistakes(*mistakes),
        entries("runs"),
        entries("brackets"),
        forest("ranker"),
        forest("calibrator"),
    )


def _renumbered(entries: Entries, kinds: Ints, terminals: int, names: int, which: str) -> Entries:
    """The same n-grams over today's terminals. One that is new is as rare as the rarest."""
    words = np.concatenate(
        [[0], np.where(kinds < 0, -1, kinds + 1), np.arange(names) + terminals + 1]
    )
    keys = np.zeros_like(entries.keys)
    for place in range(ORDER):
        field = entries.keys >> place * WORD_BITS & MAX_WORDS
        counts = which == "brackets" and place == _ITEMS_PLACE
        keys |= (field if counts else words[field]) << place * WORD_BITS
    new = np.setdiff1d(np.arange(1, terminals + 1), words)
    rarest = np.full(len(new), entries.costs[entries.keys <= MAX_WORDS].max(), np.int32)
    return Entries(np.append(keys[keys >= 0], new), np.append(entries.costs[keys >= 0], rarest))
