"""Compiles the search and the grammars while the package is built."""

import os
import platform
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

LINKER = "ziglang>=0.17,<0.18"

_PROBE = "from tidyhook.engine import linking; print(linking.system_can_link())"
_FILL_CACHE = """
import shutil, sys
from pathlib import Path

from tidyhook import cache
from tidyhook.engine import library
from tidyhook.grammar.shipped import shipped_grammar

if sys.argv[1] == "editable" and (earlier := library.sound_file(cache.PREBUILT)):
    shutil.copy(earlier, cache.directory())
else:
    library.build(cache.directory())
cache.PREBUILT = cache.directory()  # or those of an earlier build would be found, and none made
for name in "grammar", "babel", "luau", "first":  # the last three judge dialects
    for path in Path("grammars").resolve().glob(f"*/{name}.ebnf"):
        shipped_grammar(path)
library.load()
"""


class Prebuild(BuildHookInterface):
    def dependencies(self) -> list[str]:
        """Ask for a linker from PyPI, unless the system has one."""
        return [] if self._python(_PROBE).split()[-1] == "True" else [LINKER]

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self._scratch = tempfile.TemporaryDirectory()
        self._python(_FILL_CACHE, version, TIDYHOOK_CACHE_DIR=self._scratch.name)
        entries = list(Path(self._scratch.name).glob("*/[!.]*"))
        if version == "editable":
            folder = Path(self.root, "tidyhook", "prebuilt")
            shutil.rmtree(folder, ignore_errors=True)
            folder.mkdir()
            for path in entries:
                shutil.copy(path, folder)
        else:
            included = {str(path): f"tidyhook/prebuilt/{path.name}" for path in entries}
            build_data["force_include"] |= included
            build_data |= {"pure_python": False, "tag": f"py3-none-{platform_tag()}"}

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._scratch.cleanup()

    def _python(self, code: str, *arguments: str, **environment: str) -> str:
        """Run code on the package's sources, and return what it prints."""
        code = f"import sys; sys.path.insert(0, '')\n{code}"  # even under PYTHONSAFEPATH
        command = [sys.executable, "-B", "-c", code, *arguments]
        return subprocess.check_output(
            command, cwd=self.root, env=os.environ | environment, text=True
        )


def platform_tag() -> str:
    """The wheel's platform. The library has one kind of processor, even if Python is universal."""
    if sys.platform == "darwin":
        return f"macosx_11_0_{platform.machine()}"
    return sysconfig.get_platform().replace("-", "_").replace(".", "_")
