"""The values that docs/architecture.md shows for its broken file are those of a real run."""

import re
import textwrap
from pathlib import Path

from tidyhook import languages
from tidyhook.compare import Comparer
from tidyhook.engine.deadline import NEVER
from tidyhook.ranking.storing import model_of
from tidyhook.repair import Options, find_errors
from tidyhook.repair.candidates.lattice import build_lattice, sort_readings
from tidyhook.repair.candidates.proposing import propose
from tidyhook.repair.candidates.readings import readings
from tidyhook.repair.suggestions import suggestions
from tidyhook.repair.working import WorkingText
from tidyhook.text.history import PatchHistory
from tidyhook.text.splices import spliced

PAGE = (Path(__file__).parents[1] / "docs" / "architecture.md").read_text("utf-8")
TEXT = re.search(r"(?s)```python\n(.*?)```", PAGE)[1]


def stages():
    python = languages.load("python")
    fault = python.fault(TEXT)
    yield f"offset {fault.offset}: {fault.message}"

    parsed = python.parse(TEXT)
    names = [python.lexer.names[kind] for kind in parsed.tokens.kinds[:-1]]
    yield " ".join(names).replace("NEWLINE ", "NEWLINE\n")
    yield ", ".join(f"token {stop}: {names[stop]}" for stop in parsed.stops())

    context = WorkingText(python, model_of(python), parsed, None).next_error()
    found = next(propose(context, Options(), NEVER))
    yield f"{len(found.part.indices)} tokens, {sum(found.part.editable)} of them editable"

    offered = list(readings(context, found.part))
    chains, _ = sort_readings(context, found.part, offered, Comparer(context))
    lattice = build_lattice(context, found.part, chains)
    yield f"{len(lattice.positions)} states, {len(lattice.changes)} arcs, {len(offered)} readings"
    yield f"{len(found.candidates)} candidates"

    yield repr(*found.patches[found.ranked[0][0]])
    lines = [spliced(TEXT, found.patches[n]).split("\n")[3].strip() for n, _ in found.ranked[:3]]
    yield "\n".join(f"{s:.2f}  {line}" for (_, s), line in zip(found.ranked, lines, strict=False))
    yield f"objection: {next(suggestions(found, 0, PatchHistory())).objection}"

    [error] = find_errors(TEXT, python, Options(budget=60))
    top = error.repairs[0]
    yield f"{error.line}:{error.column}: {top.title}, confidence {top.confidence:.2f}"


def test_the_page_shows_real_values():
    shown = re.findall(r"(?s)   ```text\n(.*?)\n +```", PAGE)
    assert list(map(textwrap.dedent, shown)) == list(stages())
