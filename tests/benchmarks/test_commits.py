"""The benchmark on real commits, with commits that the tests make."""

import json
import shutil
from pathlib import Path

import pytest

from benchmarks.commits.__main__ import main
from benchmarks.commits.judging import COLUMNS
from benchmarks.commits.replaying import Case, replays, tidyhook_with
from tidyhook.folders import GRAMMARS
from training import commits, labels
from training.commits import Commit
from training.labels import Label
from training.meaning import meaning

FAMILIES = {f.fold: name for name, f in commits.families().items() if not f.is_busy}
BROKEN = '{\n  "a": 1\n  "b": 2,\n  "c": 3,\n  "d": 4\n}\n'
MENDED = BROKEN.replace("1\n", "1,\n")


def commit_of(fixed, name="0", sort="slip", fold=0, broken=BROKEN):
    return Commit(name, FAMILIES[fold], sort, "data/a.json", broken, fixed)


@pytest.mark.parametrize(
    ("fixed", "label"),
    [
        (MENDED.replace("4", "5"), Label.SOUND),
        (MENDED.replace("4", "5").replace("\n", "\r\n"), Label.SOUND),
        (MENDED.replace("2", "5"), None),
        (BROKEN.replace('  "a": 1\n', ""), None),
        (BROKEN.replace('  "a": 1\n', "").replace('  "d"', '  "a": 1,\n  "d"'), None),
    ],
)
def test_the_rule_labels_only_a_change_that_the_author_made_in_the_same_place(fixed, label):
    assert labels.label_of(commit_of(fixed), MENDED, parses=True) == label
    assert labels.label_of(commit_of(fixed), MENDED, parses=False) == (label and Label.PARTIAL)


def test_a_recorded_label_wins_over_the_rule(monkeypatch):
    commit = commit_of(MENDED.replace("4", "5"))
    monkeypatch.setattr(labels, "recorded", lambda: {labels.key(commit, MENDED): Label.HARMFUL})
    assert labels.label_of(commit, MENDED, parses=True) == Label.HARMFUL


def test_each_label_is_for_an_indexed_commit():
    ids = {row["broken_blob"][:12] for row in commits.index()}
    assert {key.partition("-")[0] for key in labels.recorded()} <= ids


@pytest.mark.parametrize(
    ("language", "text", "same", "other"),
    [
        ("javascript", "f('a',);\n", 'f("a") // call\n', 'f("b")\n'),
        ("css", "a { top: 0; }", "a {\n  top: 0\n}", "a { top: 0 } }"),
        ("yaml", "a: 1\n", "{a: 1}", "a: '1'\n"),
        ("markdown", "---\na: b\n---\nText", "---\na: 'b'\n---\n\nText\n", "---\na: b\n---\n"),
        ("xml", "<a b='1'/>", '<a b="1">\n</a>', "<a><b/></a>"),
        ("shell", "if a; then b; fi", "if a\nthen\n  b # c\nfi\n", "if a; then b; c; fi"),
    ],
)
def test_style_changes_no_meaning(language, text, same, other):
    assert meaning(language, text) == meaning(language, same) != meaning(language, other)


def test_a_replay_has_both_sides_of_a_merge(write):
    """Flow explains a file only if the file needed it before."""
    flow = "import type { A } from './a';\nfunction f(a: A): void {}\n"
    plain = Commit("0", "", "slip", "a.js", flow, "", before="function f(a) {}\n")
    cases = [Case("javascript", each) for each in (plain, plain._replace(id="1", other=flow))]
    with tidyhook_with(Path(GRAMMARS)) as command:
        statuses = {replay.id: replay.report["status"] for replay in replays(command, cases)}
    assert statuses["0"] != "skipped" == statuses["1"]


@pytest.fixture
def table(write, capsys):
    """Set up a training folder, and return a function that gives the rows for all languages."""
    found = [
        commit_of(MENDED),
        commit_of(MENDED.replace("4", "5"), "1", "mixed"),
        commit_of('{"z": 0}', "f", "mixed"),
        commit_of(MENDED, "2", "block", fold=None),
    ]
    write("training/commits/json.jsonl", "".join(json.dumps(c._asdict()) + "\n" for c in found))
    shutil.copytree(GRAMMARS, "training/interim/fold-0")

    def table(*options):
        main(["training", *options])
        lines = (line for line in capsys.readouterr().out.splitlines() if "**all**" in line)
        rows = (dict(zip(COLUMNS, line[2:-2].split(" | "), strict=True)) for line in lines)
        return {row["Sort"]: row for row in rows}

    return table


def test_a_write_is_harmful_until_it_is_labelled(table, monkeypatch):
    rows = table("--replays=replays.jsonl", "--unlabelled=writes.txt")
    assert rows.keys() == {"slip", "mixed"}
    assert rows["slip"]["First"] == rows["slip"]["Right"] == "1.000"
    assert rows["mixed"]["Sound"] == rows["mixed"]["Harmful"] == "0.500"
    heading, *lines = Path("writes.txt").read_text().splitlines()
    assert '+   "a": 1,' in lines and '+ {"z": 0}' in lines

    shutil.rmtree("training/interim")  # nothing is run again
    monkeypatch.setattr(labels, "recorded", lambda: {heading.split()[1]: Label.SOUND})
    assert table("--replays=replays.jsonl")["mixed"]["Sound"] == "1.000"
    assert table("--replays=replays.jsonl", "--sample")["mixed"]["Commits"] == "1"


def test_each_family_gets_the_models_that_never_saw_it(table):
    with pytest.raises(SystemExit, match="fold-4 has no models"):
        table("--set-aside")
    Path("training/interim/fold-0").rename("training/interim/fold-4")
    assert table("--set-aside").keys() == {"block"}
    with pytest.raises(SystemExit, match="fold-0 has no models"):
        table()
