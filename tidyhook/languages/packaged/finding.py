"""Finds a tree-sitter package in the installed environment, and never in the repository."""

import os
import re
import sys
from functools import cache
from importlib.machinery import EXTENSION_SUFFIXES, PathFinder
from importlib.util import module_from_spec
from types import BuiltinFunctionType, ModuleType
from typing import NamedTuple

from tree_sitter import Language

from tidyhook.folders import GRAMMARS, holds, upward
from tidyhook.usage import UsageError

ABI_VERSIONS = (14, 15)
"""The layouts of a parse table that `table.py` can read."""
_WORDS = r"[a-z0-9]+(?:[-_][a-z0-9]+)*"
_CHOICE = re.compile(rf"(?!tree.sitter)({_WORDS})(?::({_WORDS}))?")


class PackageError(UsageError):
    """A package that is missing or cannot be used. The message says what to install."""


class Package(NamedTuple):
    name: str
    """As it is installed: `tree-sitter-c-sharp`."""
    function: str
    """The one that returns the grammar: `tree_sitter_c_sharp.language`."""
    capsule: object
    """What that returns. In an older package it is a bare address."""
    folder: str
    libraries: list[str]
    """The package's compiled files. One of them holds the parse table."""


def split(choice: str) -> tuple[str, str]:
    """`c_sharp` → (`c-sharp`, nothing), and `ocaml:interface` → (`ocaml`, `interface`)."""
    if not (found := _CHOICE.fullmatch(choice)):
        raise PackageError(
            f"{choice!r} names no package: install tree-sitter-NAME, and give only the NAME"
        )
    return found[1].replace("_", "-"), (found[2] or "").replace("-", "_")


def manifest_path(choice: str) -> str | None:
    """Our manifest for a package, if we have one."""
    name, part = split(choice)
    path = os.path.join(GRAMMARS, "packages", f"{name}.toml")
    return path if not part and os.path.isfile(path) else None


@cache
def find(choice: str) -> Package:
    """The package that the setting `tree-sitter = "kotlin"` names."""
    short, part = split(choice)
    name = f"tree-sitter-{short}"
    module = _imported(name)
    function = _function(module, name, part)
    folder = os.path.dirname(module.__file__ or "")
    files = sorted(os.path.join(top, file) for top, _, files in os.walk(folder) for file in files)
    libraries = [file for file in files if file.endswith(tuple(EXTENSION_SUFFIXES))]
    try:
        capsule = (call := getattr(module, function))()
        is_address = isinstance(capsule, int) and isinstance(call, BuiltinFunctionType)
        is_grammar = libraries and (is_address or '"tree_sitter.Language"' in repr(capsule))
        version = Language(capsule).abi_version if is_grammar else None
    except Exception as error:
        raise _not_a_grammar(name) from error
    if version is None:
        raise _not_a_grammar(name)
    if version not in ABI_VERSIONS:
        raise PackageError(
            f"{name} has ABI version {version}, and tidyhook reads 14 and 15: "
            f"install {'a newer' if version < ABI_VERSIONS[0] else 'an older'} {name}"
        )
    return Package(name, f"{module.__name__}.{function}", capsule, folder, libraries)


def _not_a_grammar(name: str) -> PackageError:
    return PackageError(
        f"{name} holds no grammar that tidyhook can read: "
        "install a recent tree-sitter-NAME that is made for one language"
    )


def _imported(name: str) -> ModuleType:
    module_name = name.replace("-", "_")
    spec = PathFinder.find_spec(module_name, [*filter(_is_installed, sys.path)])
    if not spec or not spec.loader or not spec.origin:
        raise PackageError(
            f"{name} is not installed: `pip install {name}`, "
            f"or give the hook `additional_dependencies: [{name}]`"
        )
    if getattr(sys.modules.get(module_name), "__file__", None) == spec.origin:
        return sys.modules[module_name]
    module = sys.modules[module_name] = module_from_spec(spec)
    try:
        spec.loader.exec_module(module)
    except Exception as error:
        del sys.modules[module_name]
        cause = str(error).partition("\n")[0]
        raise PackageError(f"{name} cannot be imported ({cause}): install it again") from error
    return module


def _is_installed(entry: str) -> bool:
    """Whether a folder of the import path is the environment's. It may lie in the repository."""
    import site

    entry, here = os.path.realpath(entry), os.path.realpath(os.curdir)
    environment = map(os.path.realpath, [*site.getsitepackages(), site.getusersitepackages()])
    if any(holds(folder, entry) for folder in environment):
        return True
    *_, top = here, *(each for each in upward(here) if os.path.exists(os.path.join(each, ".git")))
    return not holds(top, entry) and not holds(entry, top)


def _function(module: ModuleType, name: str, part: str) -> str:
    """`language`, or among several `language_ocaml` for OCaml and `language_ocaml_interface`."""
    own = module.__name__.removeprefix("tree_sitter_")
    parts = {
        key.removeprefix("language").removeprefix("_").removeprefix(f"{own}_"): key
        for key, value in vars(module).items()
        if re.fullmatch(r"language(_\w+)?", key) and callable(value)
    }
    if not parts:
        raise _not_a_grammar(name)
    if function := parts.get(part) or (part in ("", own) and (parts.get(own) or parts.get(""))):
        return function
    short = name.removeprefix("tree-sitter-")
    choices = ", ".join(f"'{short}:{each}'" if each else f"'{short}'" for each in sorted(parts))
    raise PackageError(f"{name} has no grammar named '{part or own}'; it has {choices}")
