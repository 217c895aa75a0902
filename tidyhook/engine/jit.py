"""How kernels are compiled, and where the machine code is kept. Importing this is cheap."""

import functools
import hashlib
import os
import sys
from collections.abc import Callable
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path
from typing import Any, TypeVar, cast

from tidyhook import cache

Function = TypeVar("Function", bound=Callable[..., object])


@functools.cache
def folder() -> Path:
    """A cache folder whose name covers all that the kernels depend on."""
    digest = hashlib.sha256(f"{sys.version} {__file__}".encode(errors="backslashreplace"))
    for name in ("arrays.py", "jit.py", "kernels.py", "simd.py"):
        source = Path(__file__).with_name(name)
        digest.update(source.read_bytes() + str(source.stat().st_mtime).encode())
    numba = find_spec("numba")
    if numba and numba.origin:
        digest.update(str(os.stat(numba.origin).st_mtime).encode())
    return Path(cache.directory(), f"kernels-{digest.hexdigest()[:16]}")


def kernel(function: Function) -> Function:
    """Compile a function for Python to call: cached on disk, and free of the GIL."""
    import numba

    # numba reads this setting as it wraps a function. The program around us may have its own.
    config = vars(numba.config)
    theirs, config["CACHE_DIR"] = config["CACHE_DIR"], str(folder())
    try:
        return _with_lighter_cache(_compile(function, cache=True))
    except RuntimeError:  # numba found no folder to write to
        return _compile(function)
    finally:
        config["CACHE_DIR"] = theirs


def _with_lighter_cache(dispatcher: Function) -> Function:
    """Before it reads its cache, numba imports all of its compiler, which doubles our start-up.

    Our kernels call nothing of numba's, so they load without it. A miss still sets it up.
    """
    store = getattr(dispatcher, "_cache", None)
    if store and hasattr(store, "_load_overload"):
        store.load_overload = store._load_overload
        save = store.save_overload

        def save_if_possible(*arguments: object) -> None:
            with suppress(OSError):  # a full disk costs the next run its time, and no more
                save(*arguments)

        store.save_overload = save_if_possible
    return dispatcher


def helper(function: Function) -> Function:
    """Compile a function that only kernels call."""
    return _compile(function, no_cpython_wrapper=True)


def _compile(function: Function, **options: bool) -> Function:
    import numba

    # Without numba's runtime, a call does not count references to each array that it is passed.
    njit: Any = numba.njit
    wrap = njit(nogil=True, _nrt=False, no_cfunc_wrapper=True, error_model="numpy", **options)
    return cast(Function, wrap(function))
