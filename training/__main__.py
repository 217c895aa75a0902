"""Rebuild the shipped models: `python -m training CORPUS PAIRS [LANGUAGE...]`."""

import argparse
from pathlib import Path

from tidyhook import languages
from tidyhook.ranking.storing import save_model
from training import ablation, recipe
from training.damage import WEIGHTS


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m training", description=__doc__)
    parser.add_argument("corpus", type=Path, help="the folder that training/corpora/ fills")
    parser.add_argument(
        "pairs", type=Path, help="real Python errors with their fixes, as JSON lines"
    )
    parser.add_argument("languages", nargs="*", default=list(WEIGHTS))
    parser.add_argument("--ablate", action="store_true", help="measure the features; save nothing")
    args = parser.parse_args()
    for name in args.languages:
        language = languages.load(name)
        rounds = recipe.plan_of(language).rounds
        material = recipe.gather(language, args.corpus, args.pairs if name == "python" else None)
        if args.ablate:
            for model, shares in ablation.rows(material, rounds):
                print("|", " | ".join([model, *(f"{share:.3f}" for share in shares)]), "|")
            continue
        results = recipe.cross_validate(material, rounds)
        print(f"{name}, cross-validated: pairs, first right, among the candidates")
        for source, (count, first, found) in recipe.first_rates(material.pairs, results).items():
            print(f"  {source:22} {count:6} {first:6.3f} {found:6.3f}")
        save_model(recipe.finish(material, results, rounds), Path(language.folder, "model.npz"))


if __name__ == "__main__":
    main()
