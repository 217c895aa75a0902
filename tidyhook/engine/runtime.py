"""Getting the kernels ready: from the cache if it is sound, or else by compiling them."""

import functools
import gc
import json
import shutil
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from tidyhook import cache
from tidyhook.engine.deadline import NEVER
from tidyhook.engine.jit import folder

_STAMP = "checksums.json"


def is_compiled() -> bool:
    """Whether an earlier run left the kernels in the cache, undamaged. This imports no numba."""
    try:
        stored = json.loads((folder() / _STAMP).read_bytes())
        return bool(stored) and all(_checksum(folder() / name) == stored[name] for name in stored)
    except (OSError, ValueError, TypeError, LookupError):
        return False


@functools.cache
def load_kernels() -> None:
    """Have every kernel in memory. Of several first runs, one compiles and the others wait."""
    with _no_collections():
        if is_compiled():
            _exercise()
            return
    with cache.lock("kernels"):
        if not is_compiled():
            shutil.rmtree(folder(), ignore_errors=True)
        _exercise()
        with suppress(OSError):
            files = {str(p.relative_to(folder())): _checksum(p) for p in folder().rglob("*.nb?")}
            (folder() / _STAMP).write_text(json.dumps(files))


def _checksum(path: Path) -> int:
    return zlib.crc32(path.read_bytes())


@contextmanager
def _no_collections() -> Iterator[None]:
    """Importing numba makes many objects and no garbage."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()


def _exercise() -> None:
    """Run each kernel once, on the grammar whose only sentence is empty."""
    import numpy as np

    from tidyhook.engine import kernels
    from tidyhook.engine.arrays import ROOT, Ngrams
    from tidyhook.engine.automaton import levenshtein
    from tidyhook.engine.chart import intersect
    from tidyhook.engine.decoder import Decoder, by_cost
    from tidyhook.engine.parser import Parser
    from tidyhook.engine.tables import filled_map, grammar_tables
    from tidyhook.grammar.network import END, Network

    tables = grammar_tables(Network(["", ""], [[2, END, 3]], [3], {}, 2, 4))
    automaton = levenshtein([], tables.terminals)
    chart = intersect(tables, automaton, 0, NEVER)
    Decoder(tables, automaton, chart, by_cost(automaton)).take(1, NEVER)
    ints, longs, small = np.zeros(0, np.int32), np.zeros(0, np.int64), np.zeros(0, np.uint8)
    Parser(tables).run(ints, small, np.array([ROOT], np.int32), 0)
    kernels.surprises(Ngrams(0, filled_map(longs, ints, 0)), longs, ints, ints)
    kernels.nest(small, ints, small, ints.reshape(1, 0))
    kernels.sum_trees(ints.reshape(0, 4), small.reshape(0, 32), ints, ints.reshape(0, 1), longs)
