"""Compiles the kernels to LLVM code with numba. Only a build imports this."""

from collections.abc import Callable, Iterator
from itertools import count
from types import FunctionType
from typing import Any

import llvmlite.binding as llvm  # type: ignore[import-untyped]
import numba
from numba import types
from numba.extending import intrinsic

from tidyhook.engine import kernels, native, signatures, simd  # noqa: F401
from tidyhook.engine.library import ENTRY_PREFIX


def llvm_code() -> str:
    """Compile every function marked `@kernel` or `@helper` into one LLVM module, as text."""
    functions = (*native.HELPERS, *native.KERNELS)
    namespace = {name: value for f in functions for name, value in f.__globals__.items()}
    namespace |= simd.INTRINSICS
    for function in functions:
        namespace[function.__name__] = _jit(FunctionType(function.__code__, namespace))
    whole, *others = (_module(each, namespace[each.__name__]) for each in native.KERNELS)
    for module in others:
        whole.link_in(module)
    return str(whole)


def _jit(function: Callable[..., object]) -> Any:
    """Compile without numba's runtime and wrappers, so that the code can run without numba."""
    njit: Any = numba.njit
    options = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "_nrt": False}
    return njit(error_model="numpy", forceinline=True, **options)(function)


def _module(function: Callable[..., object], compiled: Any) -> Any:
    """An LLVM module for a kernel. Its entry point takes the address of the packed arguments."""
    unpack = _unpacker(signatures.of_function(function))
    entry = _jit(lambda address: compiled(*unpack(address)))
    entry.compile((types.int64,))
    [result] = entry.overloads.values()
    module = llvm.parse_assembly(result.library.get_llvm_str())
    module.get_function(result.fndesc.mangled_name).name = ENTRY_PREFIX + function.__name__
    return module


def _numba_type(signature: signatures.Signature) -> Any:
    numba_types: Any = types
    if isinstance(signature, signatures.Record):
        fields = [*map(_numba_type, signature.fields)]
        return numba_types.BaseTuple.from_types(fields, signature.kind)
    if isinstance(signature, signatures.Array):
        return numba_types.Array(getattr(types, signature.dtype.name), signature.dimensions, "C")
    return types.int64


def _unpacker(arguments: signatures.Record) -> Any:
    """A numba intrinsic that rebuilds a kernel's arguments from the words of `native._packer`."""

    def generate(context: Any, builder: Any, _: Any, values: Any) -> Any:
        word = context.get_value_type(types.int64)
        first = builder.inttoptr(values[0], word.as_pointer())
        words = (builder.load(builder.gep(first, [word(place)]), align=1) for place in count())
        return _unpacked(context, builder, arguments, words)

    wrap: Any = intrinsic
    return wrap(lambda _, address: (_numba_type(arguments)(types.int64), generate))


def _unpacked(
    context: Any, builder: Any, signature: signatures.Signature, words: Iterator[Any]
) -> Any:
    kind = _numba_type(signature)
    if isinstance(signature, signatures.Record):
        fields = [_unpacked(context, builder, field, words) for field in signature.fields]
        return context.make_tuple(builder, kind, fields)
    if not isinstance(signature, signatures.Array):
        return next(words)
    array = context.make_array(kind)(context, builder)
    data = builder.inttoptr(next(words), array.data.type)
    shape = [next(words) for _ in range(signature.dimensions)]
    strides = [context.get_constant(types.intp, signature.dtype.itemsize)]
    for length in shape[:0:-1]:
        strides.insert(0, builder.mul(strides[0], length))
    context.populate_array(
        array, data=data, shape=shape, strides=strides, itemsize=strides[-1], meminfo=None
    )
    return array._getvalue()
