"""Rebuild the shipped models: `python -m training CORPUS SNIPPETS COMMITS WORK`."""

import argparse
from pathlib import Path

from tidyhook.folders import GRAMMARS
from training import ablation, fingerprints, finishing, labels, recipe
from training.gathering import Inputs
from training.trained import TRAINED

_WORTH_A_LABEL = 0.3


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m training", description=__doc__)
    parser.add_argument("corpus", type=Path, help="the folder that training.corpus fills")
    parser.add_argument("snippets", type=Path, help="real Python errors and fixes, as JSON lines")
    parser.add_argument("commits", type=Path, help="the folder that training.commits fills")
    parser.add_argument("work", type=Path, help="keeps each step's result; delete one to redo it")
    parser.add_argument("--ablate", action="store_true", help="measure the features; save nothing")
    parser.add_argument(
        "--unlabelled", type=Path, metavar="FILE", help="list the writes that need a label"
    )
    args = parser.parse_args()
    args.work.mkdir(parents=True, exist_ok=True)
    inputs = Inputs(args.corpus, args.snippets, args.commits)
    material = recipe.gather(inputs, args.work, TRAINED)
    if args.ablate:
        for model, shares in ablation.rows(material.pooled):
            print("|", " | ".join([model, *(f"{s:.3f}" for s in shares)]), "|", flush=True)
        return
    folds = recipe.boost(material.pooled, args.work)
    outcomes = finishing.finish(material, folds, args.commits, args.work, Path(GRAMMARS))
    fingerprints.record()
    print("cross-validated: pairs, first right, among the candidates, and by the general trees")
    own, general = (
        recipe.first_rates(recipe.choices(material.pooled, folds, is_general=is_general))
        for is_general in (False, True)
    )
    for (language, source, count, first, offered), alone in zip(own, general, strict=True):
        figures = " ".join(f"{share:6.3f}" for share in (first, offered, alone[3]))
        print(f"  {language:11} {source.value:23} {count:6} {figures}")
    for name, outcome in zip(("own models", "the general model"), outcomes, strict=True):
        print(f"{name}, threshold {outcome.threshold}: right, sound and harmful writes")
        print(*finishing.curve_rows(outcome), sep="\n")
    if args.unlabelled:
        writes = {
            labels.shown(trial.commit, trial.text, parses=True)
            for outcome in outcomes
            for trial, confidence in zip(
                outcome.trials, outcome.calibration.confidences, strict=True
            )
            if confidence >= _WORTH_A_LABEL and not trial.is_right and not trial.label
        }
        args.unlabelled.write_text("".join(sorted(writes)), encoding="utf-8", errors="replace")


if __name__ == "__main__":
    main()
