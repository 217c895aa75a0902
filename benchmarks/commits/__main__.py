"""Measure tidyhook on real broken commits, by sort and language. See docs/results.md."""

import argparse
import json
import os
import sys
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

from benchmarks import references
from benchmarks.commits import judging
from benchmarks.commits.judging import Outcome
from benchmarks.commits.replaying import Case, Replay, replays, tidyhook_with
from benchmarks.running import print_table
from training import commits, labels
from training.leaving_out import LEFT_OUT, folder_without
from training.recipe import fold_folder

_SAMPLED = "0123"
"""The sample is a quarter of the commits: those whose ids, being hashes, end in one of these."""


def parse(arguments: Sequence[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.commits", description=__doc__)
    add, languages = parser.add_argument, sorted({row["language"] for row in commits.index()})
    add("training", type=Path, help="the folder that `make models` fills: build/training")
    add("--sample", action="store_true", help="only the fixed sample")
    add("--language", action="append", choices=languages, metavar="NAME", help="only these")
    add("--sort", action="append", choices=commits.SORTS, help="only these")
    add("--set-aside", action="store_true", help="the final figures, in place of the folds")
    add("--left-out", action="store_true", help="with models that saw nothing of the language")
    add("--replays", type=Path, metavar="FILE", help="keep the runs here, and repeat none of them")
    add("--unlabelled", type=Path, metavar="FILE", help="list the writes that need a label")
    add("--refused", action="store_true", help="put the suggestions to the reference parsers")
    args = parser.parse_args(arguments)
    args.language = args.language or (LEFT_OUT if args.left_out else languages)
    return args


def chosen_cases(args: argparse.Namespace) -> list[Case]:
    return [
        Case(language, commit)
        for language in args.language
        for commit in commits.read(args.training / "commits", language)
        if commit.sort in (args.sort or commits.SORTS)
        and (commits.families()[commit.family].fold is None) == args.set_aside
        and (commit.id[-1] in _SAMPLED or not args.sample)
    ]


def models_for(case: Case, args: argparse.Namespace) -> Path:
    """The folder of the models that saw nothing of the commit's family."""
    if args.left_out:
        return folder_without(args.training / "interim", case.language)
    fold = commits.families()[case.commit.family].fold
    return fold_folder(args.training / "interim", commits.FOLDS if fold is None else fold)


def replay_all(cases: Sequence[Case], args: argparse.Namespace) -> dict[str, Replay]:
    """By the commit's id. Those that the file of replays lacks are run, and added to it."""
    with open(args.replays or os.devnull, "a+", encoding="utf-8") as kept:
        kept.seek(0)
        done = {replay.id: replay for replay in (Replay(*json.loads(line)) for line in kept)}
        left = defaultdict(list)
        for case in cases:
            if case.commit.id not in done:
                left[models_for(case, args)].append(case)
        if lacking := [folder for folder in left if not (folder / "general.npz").exists()]:
            sys.exit(f"{lacking[0]} has no models: see docs/training.md")
        for folder, group in left.items():
            print(f"{len(group)} commits, with the models in {folder}", file=sys.stderr)
            with tidyhook_with(folder) as command:
                for replay in replays(command, group):
                    done[replay.id] = replay
                    print(json.dumps(replay), file=kept)
    return done


def refusal_rows(outcomes: Sequence[Outcome]) -> Iterator[list[object]]:
    suggested = defaultdict(list)
    for outcome in outcomes:
        suggested[outcome.case.language] += judging.suggestions(outcome.case, outcome.replay)
    for language, texts in suggested.items():
        if language in references.SUFFIXES:
            yield [language, len(texts), references.accepted(language, texts).count(False)]


def main(arguments: Sequence[str]) -> None:
    args = parse(arguments)
    if not (cases := chosen_cases(args)):
        sys.exit(f"{args.training / 'commits'} has no such commits: see docs/training.md")
    done = replay_all(cases, args)
    outcomes = [judging.judge(case, done[case.commit.id]) for case in cases]
    print_table(judging.COLUMNS, judging.rows(outcomes))
    if unlabelled := [outcome for outcome in outcomes if outcome.is_unlabelled]:
        print(f"\nWrites that have no label, and so count as harmful: {len(unlabelled)}")
    if args.unlabelled:
        texts = (
            labels.shown(case.commit, replay.written, parses=judging.parses(replay))
            for case, replay, *_ in unlabelled
        )
        args.unlabelled.write_text("".join(texts), encoding="utf-8")
    if args.refused:
        print_table(["Language", "Suggestions", "Refused"], refusal_rows(outcomes))


if __name__ == "__main__":
    main(sys.argv[1:])
