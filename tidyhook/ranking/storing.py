"""The file that holds a model (see docs/ranking.md)."""

import zipfile
import zlib
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from tidyhook.engine.arrays import WORD_BITS, Bytes, Ints
from tidyhook.folders import GRAMMARS
from tidyhook.grammar.network import UNKNOWN
from tidyhook.languages.base import Language
from tidyhook.models.archives import arrays_in
from tidyhook.models.forest import Forest
from tidyhook.models.mistakes import Mistakes
from tidyhook.models.model import Model, blank, for_lexer
from tidyhook.models.ngrams import MAX_WORDS, ORDER, Entries
from tidyhook.ranking.features.declaring import NO_TERMINAL, as_categories
from tidyhook.ranking.features.table import COLUMNS, TERMINAL_COLUMNS
from tidyhook.text.lexing.roles import Role

VERSION = 2
GENERAL_MODEL = Path(GRAMMARS, "general.npz")
_ITEMS_PLACE = 3
"""The one place in a key of the bracket model that holds a count and not a word."""


class ModelError(ValueError):
    """A model file that cannot be used. The message names the cause."""


def save_model(model: Model, path: Path) -> None:
    arrays: dict[str, Any] = {
        "version": VERSION,
        "terminals": np.array(model.terminals, str),
        "names": np.array(model.names, str),
        "spaces": model.spaces,
        "features": np.array(list(COLUMNS) if model.ranker or model.calibrator else [], str),
        **{f"mistakes.{name}": table for name, table in model.mistakes._asdict().items()},
    }
    for name, entries in ("runs", model.runs), ("brackets", model.brackets):
        if entries:
            order = np.argsort(entries.keys)
            # The differences, with their bytes grouped by significance, compress well.
            steps = np.diff(entries.keys[order], prepend=0).astype("<i8")
            arrays[f"{name}.steps"] = steps.view(np.uint8).reshape(-1, 8).T.copy()
            arrays[f"{name}.costs"] = entries.costs[order].astype(np.uint8)
    for name, forest in ("ranker", model.ranker), ("calibrator", model.calibrator):
        if forest:
            arrays |= {f"{name}.{key}": part for key, part in forest._asdict().items()}
    if model.calibrator:
        arrays["threshold"] = model.threshold
    with path.open("wb") as file:
        np.savez_compressed(file, **arrays)


@cache
def model_of(language: Language) -> Model:
    """The general model, refined by the one in the language's folder, then by the user's."""
    model = for_lexer(general_model(), language.lexer)
    for path in filter(None, (language.shipped_model, language.model_path)):
        model = read_model(Path(path), model)
    return model


@cache
def general_model() -> Model:
    """The one for any language. Its terminals are the roles."""
    return read_model(GENERAL_MODEL, blank([role.name for role in Role]))


def read_model(path: Path, base: Model) -> Model:
    """A stored model, over the terminals of `base`, which fills in the costs or trees it lacks.

    Terminals and features are matched by name, so a model outlives changes to either. Trees that
    name a feature that is gone give way to those of `base`, and so do all those of version 1.
    """
    try:
        arrays = arrays_in(path)
        if (version := int(arrays["version"])) in (1, VERSION):
            return _model(arrays, base)
    except OSError as error:
        raise ModelError(f"{path}: {error.strerror or error}") from error
    except (ValueError, LookupError, TypeError, EOFError, zipfile.BadZipFile, zlib.error) as error:
        raise ModelError(f"{path}: not a tidyhook model, or a damaged one") from error
    raise ModelError(f"{path}: this tidyhook reads models up to version {VERSION}, not {version}")


def _model(arrays: Mapping[str, Any], base: Model) -> Model:
    stored, names = arrays["terminals"].tolist(), arrays["names"].tolist()
    features = arrays["features"].tolist() if "features" in arrays else []
    terminals = {name: kind for kind, name in enumerate(base.terminals)}
    kinds = np.array([terminals.get(name, -1) for name in stored])
    known, same = np.flatnonzero(kinds >= 0), stored == list(terminals)

    def table(name: str, default: Bytes) -> Bytes:
        result = default.copy()
        result[np.ix_(*[kinds[known]] * result.ndim)] = arrays[name][np.ix_(*[known] * result.ndim)]
        return result

    def entries(name: str) -> Entries | None:
        if f"{name}.steps" not in arrays or len(terminals) + len(names) > MAX_WORDS:
            return None
        keys = np.cumsum(arrays[f"{name}.steps"].T.copy().view("<i8")[:, 0], dtype=np.int64)
        found = Entries(keys, arrays[f"{name}.costs"].astype(np.int32))
        return found if same else _renumbered(found, kinds, len(terminals), len(names), name)

    def forest(name: str) -> Forest | None:
        if f"{name}.nodes" not in arrays or not features or not COLUMNS.keys() >= {*features}:
            return None
        trees = Forest(*(arrays[f"{name}.{key}"] for key in Forest._fields))
        trees = trees.moved([COLUMNS[feature] for feature in features])
        return trees if same else trees.recoded(TERMINAL_COLUMNS, _old_categories(stored, base))

    calibrator = forest("calibrator") if "threshold" in arrays else None
    mistakes = (table(f"mistakes.{key}", usual) for key, usual in base.mistakes._asdict().items())
    return Model(
        base.terminals,
        names,
        table("spaces", base.spaces),
        Mistakes(*mistakes),
        entries("runs"),
        entries("brackets"),
        forest("ranker") or base.ranker,
        calibrator or base.calibrator,
        float(arrays["threshold"]) if calibrator else base.threshold,
    )


def _old_categories(stored: list[str], base: Model) -> Ints:
    """For each of today's terminals, the one that the trees know it as. A new one is unknown."""
    old = np.arange(NO_TERMINAL + 1, dtype=np.int32)
    kinds = [stored.index(n) if n in stored else UNKNOWN for n in base.terminals[:NO_TERMINAL]]
    old[: len(kinds)] = as_categories(np.array(kinds))
    return old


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
