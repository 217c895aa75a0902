"""All compiled code. It is written for numba, and `native.py` calls the result.

The method is that of Considine, "Syntax Repair as Language Intersection". `fill_chart` is its
matrix closure, and `decode` is its derivative. `arrays.py` gives the shapes and invariants. Each
kernel does a bounded amount of work per call. These files are compiled in one namespace, so no two
may give one name to different things.
"""

from tidyhook.engine.kernels.closure import fill_chart
from tidyhook.engine.kernels.decoding import decode, trace
from tidyhook.engine.kernels.hashing import insert_all
from tidyhook.engine.kernels.scoring import nest, sum_trees, surprises
from tidyhook.engine.kernels.stacks import recognise

__all__ = [
    "decode",
    "fill_chart",
    "insert_all",
    "nest",
    "recognise",
    "sum_trees",
    "surprises",
    "trace",
]
