"""Chooses the files of a corpus: ROOT/<language>/{train,test}/<project>/..."""

import hashlib
import re
import shutil
import subprocess
import sys
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

from archives import members

REFERENCES = Path(__file__).resolve().parents[1] / "references"
_GENERATED = re.compile(r"(?i)do not edit|@generated|(?:auto-?|automatically |code )generated")


class Project(NamedTuple):
    name: str
    package: str
    paths: str = ""
    """A pattern that the paths of the project's files contain."""


class Corpus(NamedTuple):
    language: str
    suffixes: tuple[str, ...]
    train: list[Project]
    test: list[Project]
    rejected: Callable[[list[Path]], list[Path]]
    """The files that the reference parser rejects."""
    wanted: Callable[[str, str], bool]
    """Whether a file is of use, by its path and text."""
    max_files: int
    max_bytes: int
    """Both limits hold for each project. The test half counts files, so it may take more bytes."""


def is_generated(text: str) -> bool:
    return _GENERATED.search(text, 0, 2000) is not None


def rejected_by(command: list[str | Path], paths: list[Path]) -> list[Path]:
    """Ask a reference parser, which reads one path a line and prints those that it rejects."""
    listing = "\n".join(map(str, paths))
    output = subprocess.check_output(command, input=listing, text=True, errors="replace")
    return [Path(line.partition("\t")[0]) for line in output.split("\n") if line]


def build_chosen(*corpora: Corpus) -> None:
    """Follow the command line `ROOT [LANGUAGE...]`. With no language, build all."""
    for corpus in corpora:
        if corpus.language in sys.argv[2:] or not sys.argv[2:]:
            build(corpus, Path(sys.argv[1]))


def build(corpus: Corpus, root: Path) -> None:
    """Write a corpus anew. No text is in it twice, so none is in both halves."""

    @cache
    def files(package: str) -> list[tuple[str, bytes]]:
        found = members(package, corpus.suffixes, root / ".archives")
        return sorted(found, key=lambda file: hashlib.sha256(file[0].encode()).digest())

    seen: set[bytes] = set()
    for half, projects in (("train", corpus.train), ("test", corpus.test)):
        shutil.rmtree(root / corpus.language / half, ignore_errors=True)
        for project in projects:
            written = []
            budget = corpus.max_bytes * (1 if half == "train" else 3)
            for name, data in _sample(corpus, project, files(project.package), seen, budget):
                parts = [part for part in name.split("/") if part not in ("", ".", "..")]
                path = root.joinpath(corpus.language, half, project.name, *parts)
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(data)
                written.append(path)
            for path in corpus.rejected(written):
                path.unlink()
            sizes = [path.stat().st_size for path in written if path.exists()]
            print(corpus.language, half, project.name, len(sizes), "files", sum(sizes), "bytes")


def _sample(
    corpus: Corpus, project: Project, files: list[tuple[str, bytes]], seen: set[bytes], budget: int
) -> Iterator[tuple[str, bytes]]:
    count = size = 0
    for name, data in files:
        if count == corpus.max_files or size >= budget:
            return
        if not re.search(project.paths, name) or not 0 < len(data) < corpus.max_bytes // 5:
            continue
        try:
            text = data.decode()
        except UnicodeDecodeError:
            continue
        digest = hashlib.sha256(b"".join(data.split())).digest()
        if digest not in seen and corpus.wanted(name, text):
            seen.add(digest)
            count, size = count + 1, size + len(data)
            yield name, data
