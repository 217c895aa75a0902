"""Languages from tree-sitter packages: false alarms in real commits, and lost marks in real files.

It needs `tree-sitter-NAME` for each language below.
"""

import random
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from benchmarks.running import patched, print_table, reports, share
from tidyhook.languages.packaged import PackageLanguage
from training import clones as repositories


class Source(NamedTuple):
    suffixes: tuple[str, ...]
    repositories: tuple[str, ...]


WELL_KEPT = {
    "ruby": Source((".rb",), ("rack/rack", "jekyll/jekyll")),
    "c-sharp": Source((".cs",), ("serilog/serilog", "App-vNext/Polly")),
    "kotlin": Source((".kt", ".kts"), ("square/okio", "coil-kt/coil")),
    "c": Source((".c", ".h"), ("libuv/libuv", "tmux/tmux")),
    "cpp": Source((".cc", ".h"), ("google/leveldb", "ninja-build/ninja")),
}
WITHOUT_MANIFEST = {
    "scala": Source((".scala",), ("lichess-org/scalachess", "MightyPirates/OpenComputers")),
    "elixir": Source((".ex", ".exs"), ("phoenixframework/phoenix",)),
    "zig": Source((".zig",), ("zigtools/zls",)),
    "dart": Source((".dart",), ("dart-lang/http",)),
    "sql": Source((".sql",), ("MIT-LCP/mimic-code", "EQEmu/Server")),
    "swift": Source((".swift",), ("Alamofire/Alamofire",)),
    "julia": Source((".jl",), ("JuliaData/DataFrames.jl",)),
    "ocaml": Source((".ml",), ("mirage/ocaml-cohttp",)),
}
_COMMITS, _DAMAGED_FILES = 1000, 50
_SIZES = range(500, 30_000)


class Change(NamedTuple):
    path: str
    earlier: str | None
    text: str


def changes(clone: Path, suffixes: tuple[str, ...]) -> Iterator[list[Change]]:
    """The files of each commit that adds or changes some, the latest commit first."""
    options = "--no-merges --no-renames --raw --no-abbrev --diff-filter=AM --format=%x00".split()
    command = ["git", "-C", clone, "log", *options, "--", *(f"*{each}" for each in suffixes)]
    for commit in subprocess.check_output(command, text=True).split("\0"):
        if rows := [line.split(None, 5) for line in commit.splitlines() if line]:
            blobs = repositories.blobs(clone, [name for row in rows for name in row[2:4]])
            texts = [blob and blob.decode("utf-8-sig", "replace") for blob in blobs]
            yield [
                Change(row[5], earlier or None, text)
                for row, earlier, text in zip(rows, texts[::2], texts[1::2], strict=True)
                if text
            ]


def _false_alarms(clones: Path, name: str) -> list[object]:
    language, source = PackageLanguage(name, name), WELL_KEPT[name]
    commits = rejected = flagged = 0
    for place, repository in enumerate(source.repositories):
        wanted = (_COMMITS - commits) // (len(source.repositories) - place)
        clone = repositories.folder_of(clones, repository)
        for files in islice(changes(clone, source.suffixes), wanted):
            broken = [file for file in files if language.fault(file.text)]
            commits, rejected = commits + 1, rejected + bool(broken)
            flagged += any(
                file.earlier is None or language.since(file.earlier).fault(file.text)
                for file in broken
            )
    return [name, ", ".join(source.repositories), commits, rejected, flagged]


def _damaged(clones: Path, name: str) -> Iterator[tuple[str, str]]:
    """(broken, valid) texts. The first lacks one `)` or `,`, and the parser notices."""
    language, source, chance = PackageLanguage(name, name), WITHOUT_MANIFEST[name], random.Random(0)
    texts = [
        text
        for repository in source.repositories
        for _, text in repositories.texts(
            repositories.folder_of(clones, repository),
            lambda entry: entry.path.endswith(source.suffixes) and entry.size in _SIZES,
        )
    ]
    chance.shuffle(texts)
    for text in texts:
        judgement = language.judgement(text)
        nodes = [] if judgement.errors else [judgement.tree.root_node]
        for node in nodes:  # it grows
            nodes += node.children
        marks = [judgement.offsets.characters(n.start_byte) for n in nodes if n.type in (")", ",")]
        broken = (text[:at] + text[at + 1 :] for at in chance.sample(marks, min(len(marks), 10)))
        yield from ((each, text) for each in islice(filter(language.fault, broken), 1))


def _lost_marks(clones: Path, name: str, folder: Path) -> list[object]:
    broken, valid = zip(*islice(_damaged(clones, name), _DAMAGED_FILES), strict=True)
    settings = folder / "tidyhook.toml"
    settings.write_text(f'[languages.{name}]\ntree-sitter = "{name}"\nfiles = ["*.code"]\n')
    hits = []
    for text, wanted, report in zip(
        broken, valid, reports(broken, ".code", "--config", str(settings)), strict=True
    ):
        firsts = [repair for error in report.get("errors", []) for repair in error["repairs"][:1]]
        hits.append("".join(patched(text, firsts).split()) == "".join(wanted.split()))
    return [name, len(hits), share(hits)]


def main(clones: Path, chosen: Sequence[str]) -> None:
    sources = {n: s for n, s in (WELL_KEPT | WITHOUT_MANIFEST).items() if n in chosen or not chosen}
    repositories.require(clones, [each for s in sources.values() for each in s.repositories])
    print_table(
        ["Language", "Projects", "Commits", "With a rejected file", "Flagged"],
        (_false_alarms(clones, name) for name in sources if name in WELL_KEPT),
    )
    with tempfile.TemporaryDirectory() as folder:
        print_table(
            ["Language", "Files", "Put back first"],
            (_lost_marks(clones, n, Path(folder)) for n in sources if n in WITHOUT_MANIFEST),
        )
