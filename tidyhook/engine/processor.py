"""The processor that machine code is made for, and putting that code into memory."""

import functools
from typing import Any, NamedTuple

import llvmlite.binding as llvm  # type: ignore[import-untyped]

_LEVEL_3 = "avx avx2 bmi bmi2 cx16 f16c fma lzcnt movbe popcnt sahf sse4.2 xsave".split()
"""The features of x86-64-v3, which has vectors as wide as a row's step."""


class Target(NamedTuple):
    triple: str
    level: str
    """A family of processors, so that one machine's code serves most others."""


@functools.cache
def this_target() -> Target:
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    triple = llvm.get_process_triple()
    if not triple.startswith("x86_64"):
        return Target(triple, "generic")
    features = llvm.get_host_cpu_features()
    return Target(triple, "x86-64-v3" if all(map(features.get, _LEVEL_3)) else "x86-64")


def target_machine(target: Target) -> Any:
    """With the relocations that numba picks for code in memory."""
    family = target.triple.partition("-")[0]
    relocations = {"x86_64": "static", "powerpc64le": "pic"}.get(family, "default")
    return llvm.Target.from_triple(target.triple).create_target_machine(
        cpu=target.level, opt=3, reloc=relocations, codemodel="jitdefault", jit=True
    )


def link(code: bytes) -> Any:
    """An engine that holds an object file's functions for as long as it lives."""
    machine = target_machine(this_target())
    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), machine)
    engine.add_object_file(llvm.ObjectFileRef.from_data(code))
    engine.finalize_object()
    return engine
