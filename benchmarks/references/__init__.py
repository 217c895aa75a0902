"""Each language's own parser. The script for each names the tools that it needs."""

import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from benchmarks.running import write_all
from tidyhook.languages.base import Language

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
}
_HERE = Path(__file__).parent
_REFERENCES = {
    **{
        name: ["node", _HERE / "javascript.js", name]
        for name in ("javascript", "typescript", "tsx")
    },
    "java": ["java", _HERE / "Javac.java"],
    "go": ["go", "run", _HERE / "gofmt.go"],
    "rust": [sys.executable, _HERE / "rustfmt.py"],
}


def accepted(language: Language, texts: Sequence[str]) -> list[bool]:
    """By the reference parser."""
    if language.name not in _REFERENCES:
        return [language.fault(text) is None for text in texts]
    with tempfile.TemporaryDirectory() as folder:
        files = {f"Case{n}{SUFFIXES[language.name]}": text for n, text in enumerate(texts)}
        paths = [str(path) for path in write_all(Path(folder), files)]
        listing = "".join(f"{path}\n" for path in paths)
        output = subprocess.check_output(_REFERENCES[language.name], input=listing, text=True)
    rejected = set(output.splitlines())
    return [path not in rejected for path in paths]
