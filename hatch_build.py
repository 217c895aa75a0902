"""Compiles the search while the package is built, so that the first repair need not wait for it."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

_FILL_CACHE = """
from pathlib import Path

from tidyhook import cache
from tidyhook.engine import machine_code
from tidyhook.grammar.compiled import load_grammar

cache.PREBUILT = cache.directory()  # or those of an earlier build would be found, and none made
for path in Path("grammars").resolve().glob("*/grammar.ebnf"):
    load_grammar(path)
machine_code.for_this_processor()
"""


class Prebuild(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self._scratch = tempfile.TemporaryDirectory()
        environment = os.environ | {"TIDYHOOK_CACHE_DIR": self._scratch.name}
        command = [sys.executable, "-B", "-c", _FILL_CACHE]
        if subprocess.run(command, cwd=self.root, env=environment).returncode:
            self.app.display_warning("the search will be compiled on its first use instead")
        entries = [path for path in Path(self._scratch.name).glob("*/[!.]*") if not path.suffix]
        if version == "editable":
            folder = Path(self.root, "tidyhook", "prebuilt")
            shutil.rmtree(folder, ignore_errors=True)
            folder.mkdir()
            for path in entries:
                shutil.copy(path, folder)
        else:
            included = {str(path): f"tidyhook/prebuilt/{path.name}" for path in entries}
            build_data["force_include"] |= included

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._scratch.cleanup()
