"""The corpus of valid files: `python -m training.corpus CLONES OUT [LANGUAGE...]`.

corpus.tsv names a commit of each repository, and the language to take from it. A sample of its
hand-written files goes to `OUT/<language>/train/<project>/`, where `files` reads them. The files
are their authors', under their repositories' licences. None of their text is kept here.
"""

import csv
import hashlib
import random
import re
import shutil
import sys
from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from tidyhook.identify.names import by_path
from tidyhook.languages.base import Language
from tidyhook.text.lexing.parsed import ParsedText
from tidyhook.text.newlines import Newlines
from training import clones, commits
from training.trained import TRAINED

INDEX = Path(__file__).with_name("corpus.tsv")

_BYTES = 3_000_000
_MORE_BYTES = {"python": 7_000_000}
"""The size of a language's corpus. Python has the most real errors, so it gains most from more."""
_FILE_SIZES = range(40, 60_000)
_LONGEST_LINE = 500
_NOT_BY_HAND = re.compile(
    r"""(?ix)
    (^|/) ( _?vendor(ed)? | third[-_]?party | externals? | node_modules | \.yarn | dist | flow-typed
          | _*(generated|gen|fixtures?|snapshots?|test[-_]?(data|fixtures))_*
          | (\w*[-_])?fuzz[\w-]* | crash(es|ers)? | corpus | tests?/(\w+/)*(data|resources) ) /
    | [-._] (min|bundle|pb|pb2|gen|generated|lock) \. \w+ $
    | \.lock $ | shrinkwrap
    """
)
_GENERATED = re.compile(r"(?i)do not edit|@generated|(?:auto-?|automatically |code )generated")
_BORROWED = {"jsonc": ["json"], "tsx": ["tsx", "javascript", "typescript"]}
"""Languages that are trained on the files of others, as far as those parse."""


class Source(NamedTuple):
    """A row of the index."""

    language: str
    repository: str
    commit: str


def index() -> list[Source]:
    with INDEX.open(encoding="utf-8") as file:
        return [Source(**row) for row in csv.DictReader(file, delimiter="\t")]


def files(root: Path, language: Language, split: str) -> Iterator[tuple[str, str]]:
    """(project, text), taking a file from each project in turn, in a fixed random order."""
    sources = _BORROWED.get(language.name, [language.name])
    groups = []
    for source in sources if split == "train" else sources[:1]:
        for project in sorted((root / source / split).iterdir()):
            paths = sorted(path for path in project.rglob("*") if path.is_file())
            random.Random(project.name).shuffle(paths)
            groups.append([(project.name, path) for path in paths])
    for turn in zip_longest(*groups):
        for project, path in filter(None, turn):
            try:
                text = path.read_text(encoding="utf-8-sig")
            except UnicodeError:
                continue
            if text.strip():
                yield project, text if text.endswith("\n") else f"{text}\n"


def excerpt(text: str, size: int, rng: random.Random) -> str:
    """A run of a text's top-level Python statements, of about this size."""
    cuts = [
        0,
        *(m.end() for m in re.finditer(r"\n\n(?=(?:def|class|if) |@|\w+ =)", text)),
        len(text),
    ]
    start = rng.choice(cuts[:-1])
    ends = [cut for cut in cuts if cut > start]
    return text[start : max([cut for cut in ends if cut <= start + size], default=ends[0])]


def fixed_files(folder: Path, language: Language) -> Iterator[tuple[str, str]]:
    """(family, text) from the open commits, for a language that has no corpus of its own."""
    latest = {
        (commit.family, commit.path): Newlines(commit.fixed).plain
        for commit in commits.read(folder, language.name)
        if commits.families()[commit.family].fold is not None
    }
    found = [(family, text) for (family, _), text in latest.items() if not language.fault(text)]
    return iter(random.Random(0).sample(found, len(found)))


def parsed_texts(
    texts: Iterable[tuple[str, str]], language: Language, size: int, total: int
) -> list[tuple[str, ParsedText]]:
    """Valid texts of up to `size` characters each and `total` in all, with their projects."""
    found, rng = [], random.Random(0)
    for project, whole in texts:
        cut = language.name == "python" and len(whole) > size
        text = excerpt(whole, size, rng) if cut else whole
        if len(text) <= size and (parsed := language.parse(text)).parses and len(parsed.tokens) > 8:
            parsed.parser = found[0][1].parser if found else parsed.parser  # one store is enough
            found.append((project, parsed))
            if (total := total - len(text)) <= 0:
                break
    return found


def build(folder: Path, out: Path, sources: Sequence[Source]) -> None:
    """Write the corpus of each language among the sources, whose clones lie in `folder`."""
    clones.require(folder, (source.repository for source in sources))
    for name in dict.fromkeys(source.language for source in sources):
        partial = out / f".{name}.partial"
        shutil.rmtree(partial, ignore_errors=True)
        (partial / "train").mkdir(parents=True)
        sizes = []
        for project, path, data in _sample(folder, [s for s in sources if s.language == name]):
            target = partial / "train" / project / path
            target.parent.mkdir(parents=True, exist_ok=True)
            target.write_bytes(data)
            sizes.append(len(data))
        projects = len([*(partial / "train").iterdir()])
        shutil.rmtree(out / name / "train", ignore_errors=True)
        (out / name).mkdir(exist_ok=True)
        (partial / "train").rename(out / name / "train")
        partial.rmdir()
        print(f"{name}: {len(sizes)} files of {projects} projects, {sum(sizes) / 1e6:.1f} MB")


def _sample(folder: Path, sources: Sequence[Source]) -> Iterator[tuple[str, str, bytes]]:
    """(project, path, content) for one language, with no text twice.

    The project that has given least gives the next file, until the corpus is full. None may give
    more than a quarter of that size.
    """
    size = _MORE_BYTES.get(sources[0].language, _BYTES)
    offers = {source.repository: _hand_written(folder, source) for source in sources}
    given = dict.fromkeys(offers, 0)
    seen = set()
    while offers and sum(given.values()) < size:
        repository = min(offers, key=given.__getitem__)
        file = next(offers[repository], None)
        if file is None or given[repository] >= size // 4:
            del offers[repository]
            continue
        path, data = file
        digest = hashlib.sha256(b"".join(data.split())).digest()
        if digest not in seen:
            seen.add(digest)
            given[repository] += len(data)
            yield repository.replace("/", "+"), path, data


def _hand_written(folder: Path, source: Source) -> Iterator[tuple[str, bytes]]:
    """(path, content) of the source's files that a person seems to have written, shuffled."""
    clone = clones.folder_of(folder, source.repository)
    entries = [
        entry
        for entry in clones.entries(clone, source.commit)
        if entry.size in _FILE_SIZES
        and by_path(f"/{entry.path}") == source.language
        and not _NOT_BY_HAND.search(entry.path)
        and ".." not in PurePosixPath(entry.path).parts
    ]
    random.Random(source.repository).shuffle(entries)
    for entry, data in zip(entries, clones.blobs(clone, (e.blob for e in entries)), strict=True):
        if data and _reads_as_hand_written(data):
            yield entry.path, data


def _reads_as_hand_written(data: bytes) -> bool:
    try:
        text = data.decode("utf-8-sig")
    except UnicodeDecodeError:
        return False
    longest = max(map(len, text.split("\n")))
    return longest <= _LONGEST_LINE and not _GENERATED.search(text, 0, 2000)


def main(arguments: Sequence[str]) -> None:
    if len(arguments) < 2:
        sys.exit(__doc__)
    folder, out, *names = arguments
    known = {source.language for source in index()} & set(TRAINED)
    if unknown := sorted(set(names) - known):
        sys.exit(f"no corpus for: {' '.join(unknown)}")
    build(Path(folder), Path(out), [s for s in index() if s.language in (names or known)])


if __name__ == "__main__":
    main(sys.argv[1:])
