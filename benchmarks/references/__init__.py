"""Each language's own parser. The script for each names the tools that it needs.

A script reads paths, one on a line. For each file that it refuses, it prints the path, a tab and
its complaint.
"""

import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from benchmarks.running import Command, write_all

SUFFIXES = {
    "python": ".py",
    "json": ".json",
    "toml": ".toml",
    "yaml": ".yaml",
    "javascript": ".js",
    "typescript": ".ts",
    "tsx": ".tsx",
    "java": ".java",
    "go": ".go",
    "rust": ".rs",
    "php": ".php",
    "lua": ".lua",
    "hcl": ".tf",
    "shell": ".sh",
    "css": ".css",
    "xml": ".xml",
    "markdown": ".md",
    "ruby": ".rb",
}
_HERE = Path(__file__).parent


def _scripts(language: str) -> list[Command]:
    match language:
        case "python" | "json" | "toml" | "yaml" | "xml":
            return [[sys.executable, _HERE / "libraries.py", language]]
        case "javascript" | "typescript" | "tsx":
            return [["node", _HERE / "javascript.js", language]]
        case "java":
            return [["java", _HERE / "Javac.java"]]
        case "go":
            return [["go", "run", _HERE / "gofmt.go"]]
        case "rust":
            return [[sys.executable, _HERE / "rustfmt.py"]]
        case "css":
            return [[sys.executable, _HERE / "css.py"]]
        case "markdown":
            jekyll: Command = [sys.executable, _HERE / "libraries.py", language]
            return [["node", _HERE / "front_matter.js"], jekyll]
    return [[sys.executable, _HERE / "commands.py", language]]


def refusals(language: str, paths: Sequence[Path]) -> dict[Path, str]:
    """A complaint about each file that all of a language's references refuse."""
    refused = dict.fromkeys(paths, "")
    for script in _scripts(language):
        listing = "".join(f"{path}\n" for path in refused)
        output = subprocess.check_output(script, input=listing, text=True, errors="replace")
        rows = (line.partition("\t") for line in output.split("\n") if line)
        refused = {Path(path): complaint or "refused" for path, _, complaint in rows}
    return refused


def complaints(language: str, texts: Sequence[str]) -> list[str | None]:
    """The reference's complaint about each text, or None where it accepts the text."""
    with tempfile.TemporaryDirectory() as folder:
        files = {f"Case{n}{SUFFIXES[language]}": text for n, text in enumerate(texts)}
        paths = write_all(Path(folder), files)
        return [*map(refusals(language, paths).get, paths)]


def accepted(language: str, texts: Sequence[str]) -> list[bool]:
    return [complaint is None for complaint in complaints(language, texts)]
