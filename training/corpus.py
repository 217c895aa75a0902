"""Reading valid files from `ROOT/<language>/<split>/<project>/`."""

import random
import re
from collections.abc import Iterator
from itertools import zip_longest
from pathlib import Path

from tidyhook.languages.base import Language
from tidyhook.text.parsed import ParsedText

_BORROWED = {"jsonc": ["json"], "tsx": ["tsx", "javascript", "typescript"]}
"""Languages that are trained on the files of others, as far as those parse."""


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


def parsed_texts(
    root: Path, language: Language, split: str, size: int, total: int
) -> list[tuple[str, ParsedText]]:
    """Valid texts of up to `size` characters each and `total` in all, with their projects."""
    found, rng = [], random.Random(0)
    for project, whole in files(root, language, split):
        cut = language.name == "python" and len(whole) > size
        text = excerpt(whole, size, rng) if cut else whole
        if len(text) <= size and (parsed := language.parse(text)).parses and len(parsed.tokens) > 8:
            parsed.parser = found[0][1].parser if found else parsed.parser  # one store is enough
            found.append((project, parsed))
            if (total := total - len(text)) <= 0:
                break
    return found
