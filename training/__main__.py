"""Rebuild the shipped models: `python -m training CORPUS SNIPPETS COMMITS WORK`."""

import argparse
from pathlib import Path

from training import ablation, recipe
from training.gathering import Inputs
from training.pooling import TEAMS


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m training", description=__doc__)
    parser.add_argument("corpus", type=Path, help="the folder that training/corpora/ fills")
    parser.add_argument("snippets", type=Path, help="real Python errors and fixes, as JSON lines")
    parser.add_argument("commits", type=Path, help="the folder that training.commits fills")
    parser.add_argument("work", type=Path, help="keeps each step's result; delete one to redo it")
    parser.add_argument("--ablate", action="store_true", help="measure the features; save nothing")
    args = parser.parse_args()
    args.work.mkdir(parents=True, exist_ok=True)
    inputs = Inputs(args.corpus, args.snippets, args.commits)
    for team in TEAMS:
        grounds, pooled = recipe.gather(inputs, args.work, team)
        if args.ablate:
            for model, shares in ablation.rows(pooled):
                print("|", " | ".join([model, *(f"{s:.3f}" for s in shares)]), "|", flush=True)
            continue
        made = recipe.train(grounds, pooled, args.work)
        print("cross-validated: pairs, first right, among the candidates")
        for language, source, count, first, offered in recipe.first_rates(made):
            print(f"  {language:11} {source.value:23} {count:6} {first:6.3f} {offered:6.3f}")


if __name__ == "__main__":
    main()
