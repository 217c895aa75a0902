"""Broken texts that have a history: git's own merges, and edits that left the old lines in."""

import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple

from tidyhook.languages.verdict import rejection
from training.damage.blocks import other_version, some_block, some_lines
from training.damage.sample import NoPlaceError, Sample


class Accident(NamedTuple):
    broken: str
    parents: tuple[str, ...]


def accident(s: Sample) -> Accident | None:
    """One way in which the sample's text could have come out broken, from valid parents."""
    try:
        made = s.choice([misplaced_edit, both_versions_kept, both_added_a_block])(s)
    except NoPlaceError:
        return None
    is_plausible = rejection(made.broken, s.language) and not any(
        s.language.fault(parent) for parent in made.parents
    )
    return made if is_plausible else None


def misplaced_edit(s: Sample) -> Accident:
    """The new lines went in above or below the old ones."""
    start, end = some_lines(s)
    old, at = other_version(s, s.text[start:end]), s.choice([start, start, end])
    return Accident(s.text[:at] + old + s.text[at:], (s.text[:start] + old + s.text[end:],))


def both_versions_kept(s: Sample) -> Accident:
    """Both sides changed the same lines, and the conflict was resolved by keeping both."""
    start, end = some_lines(s)
    base, other = (
        s.text[:start] + other_version(s, s.text[start:end]) + s.text[end:] for _ in range(2)
    )
    return _merged(base, *s.rng.sample([s.text, other], 2))


def both_added_a_block(s: Sample) -> Accident:
    """Each side added a block at the same place. Git keeps the lines that they share only once."""
    start, middle = some_block(s)
    following = s.tokens.written(s.tokens.at(middle), 1)
    if not s.leads(following) or s.margin(following) != s.margin(s.tokens.at(start)):
        raise NoPlaceError
    second, end = some_block(s, following)
    head, tail = s.text[:start], s.text[end:]
    return _merged(head + tail, s.text[:middle] + tail, head + s.text[second:])


def _merged(base: str, ours: str, theirs: str) -> Accident:
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, name) for name in ("ours", "base", "theirs")]
        for path, text in zip(paths, (ours, base, theirs), strict=True):
            path.write_bytes(text.encode())
        command = ["git", "merge-file", "--stdout", "--union", *paths]
        merged = subprocess.run(command, capture_output=True, check=False).stdout
    return Accident(merged.decode(), (ours, theirs))
