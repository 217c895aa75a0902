"""Download and build all that training reads: `python -m training.inputs WORK`.

It writes WORK/corpus, WORK/commits and WORK/snippets.jsonl. A second run skips each of them that is
finished, unless its index has changed.
"""

import argparse
import hashlib
import shutil
import subprocess
import sys
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from training import clones, commits, corpus, snippets
from training.trained import TRAINED

_MEGABYTES_PER_TREE = 5.0
_MEGABYTES_PER_BLOB = 0.01
"""Means over the indexes, compressed as git sends them."""


class Download(NamedTuple):
    """What a step needs of each of its repositories."""

    objects: dict[str, list[str]]
    """Git's names of commits or blobs, by repository."""
    options: tuple[str, ...]
    """For `git fetch`."""
    megabytes_each: float | None
    """The usual size of one object and all that comes with it, if that is known."""


class Step(NamedTuple):
    name: str
    out: Path
    download: Download
    rows: object
    """The part of the index that it is built from."""
    build: Callable[[], None]

    @property
    def receipt(self) -> Path:
        """A file that is written when the step ends. Its name changes with the rows."""
        digest = hashlib.sha256(repr(self.rows).encode()).hexdigest()[:16]
        return self.out.with_name(f".{self.name}.{digest}.done")

    @property
    def is_done(self) -> bool:
        return self.out.exists() and self.receipt.exists()


def corpus_step(folder: Path, work: Path, sources: Sequence[corpus.Source]) -> Step:
    """The valid files. They need one whole commit of each repository, but no history."""
    objects = _by_repository((source.repository, source.commit) for source in sources)
    download, out = Download(objects, ("--depth=1",), _MEGABYTES_PER_TREE), work / "corpus"
    return Step("corpus", out, download, sources, partial(corpus.build, folder, out, sources))


def commits_step(folder: Path, work: Path, rows: Sequence[dict[str, str]]) -> Step:
    """The broken commits. They need only a few versions of each file."""
    objects = _by_repository(
        (row["repo"], blob) for row in rows for blob in commits.blob_names(row).values()
    )
    download, out = Download(objects, (), _MEGABYTES_PER_BLOB), work / "commits"
    return Step("commits", out, download, rows, partial(commits.build, folder, out, rows))


def snippets_step(folder: Path, work: Path, ids: Sequence[str], commit: str) -> Step:
    """The Python snippets. The commit comes without its files; git fetches two on demand."""
    download = Download({snippets.REPOSITORY: [commit]}, ("--depth=1", "--filter=blob:none"), None)
    clone, out = clones.folder_of(folder, snippets.REPOSITORY), work / "snippets.jsonl"
    build = partial(snippets.build, clone, out, ids, commit)
    return Step("snippets", out, download, (ids, commit), build)


def _by_repository(pairs: Iterable[tuple[str, str]]) -> dict[str, list[str]]:
    objects = defaultdict(list)
    for repository, name in dict.fromkeys(pairs):
        objects[repository].append(name)
    return objects


def _missing(step: Step, folder: Path) -> dict[str, list[str]]:
    """The objects that the step needs and the clones lack, by repository."""
    return {
        repository: lacking
        for repository, names in step.download.objects.items()
        if (lacking := clones.lacking(clones.folder_of(folder, repository), names))
    }


def plan(step: Step, folder: Path) -> str:
    """What is left of a step, as in 'download about 40 MB from 8 repositories, then build'."""
    if step.is_done:
        return "done"
    if not (missing := _missing(step, folder)):
        return "build"
    source = f"{len(missing)} repositories" if len(missing) > 1 else next(iter(missing))
    if step.download.megabytes_each is None:
        return f"download single files of unknown size from {source}, then build"
    size = step.download.megabytes_each * sum(map(len, missing.values()))
    return f"download about {max(size, 1):.0f} MB from {source}, then build"


def run(step: Step, folder: Path, base_url: str) -> None:
    """Download what the step lacks, and build it. If a repository fails, still try the others."""
    failed = []
    for repository, names in _missing(step, folder).items():
        print(f"fetching {repository}", flush=True)
        clone, url = clones.folder_of(folder, repository), f"{base_url.rstrip('/')}/{repository}"
        try:
            clones.fetch(clone, url, names, step.download.options)
        except subprocess.CalledProcessError:
            failed.append(repository)
    if failed:
        sys.exit(f"cannot fetch {' '.join(failed)}; run this again to go on from here")
    for receipt in step.out.parent.glob(f".{step.name}.*.done"):
        receipt.unlink()
    if step.out.is_dir():
        shutil.rmtree(step.out)
    step.build()
    step.receipt.touch()


def main(arguments: Sequence[str]) -> None:
    parser = argparse.ArgumentParser(prog="python -m training.inputs", description=__doc__)
    parser.add_argument("work", type=Path, help="the folder for the results")
    parser.add_argument("--clones", type=Path, help="the folder for clones (default: WORK/clones)")
    parser.add_argument("--base-url", default="https://github.com", help="the host of OWNER/NAME")
    parser.add_argument("--dry-run", action="store_true", help="only say what is left to do")
    args = parser.parse_args(arguments)
    folder = args.clones or args.work / "clones"
    sources = [source for source in corpus.index() if source.language in TRAINED]
    steps = [
        corpus_step(folder, args.work, sources),
        commits_step(folder, args.work, commits.index()),
        snippets_step(folder, args.work, snippets.index(), snippets.COMMIT),
    ]
    for step in steps:
        print(f"{step.name}: {plan(step, folder)}", flush=True)
    for step in steps:
        if not (args.dry_run or step.is_done):
            run(step, folder, args.base_url)


if __name__ == "__main__":
    main(sys.argv[1:])
