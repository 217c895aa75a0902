"""`python -m benchmarks [PAIRS [CORPUS]]` prints the tables of docs/, as Markdown."""

import argparse
from pathlib import Path

PARTS = "dyck pairs packages speed valid suites hooks templates damage".split()
_NEED_CLONES = "packages", "suites", "hooks", "templates"


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument(
        "pairs", type=Path, nargs="?", help="real Python errors with their fixes, as JSON lines"
    )
    parser.add_argument(
        "corpus", type=Path, nargs="?", help="the folder that benchmarks/corpora/ fills"
    )
    parser.add_argument("--clones", type=Path, help="holds the repositories, as OWNER+NAME")
    parser.add_argument("--only", choices=PARTS, action="append", help="default: all that can run")
    parser.add_argument(
        "--language", action="append", default=[], help="for the parts that go by language"
    )
    parser.add_argument("--count", type=int, default=400, help="damaged files for each language")
    parser.add_argument("--misses", type=Path, help="append what `damage` and `hooks` missed")
    parser.add_argument("--plot", type=Path, help="draw time and precision on the pairs")
    args = parser.parse_args()
    parts = args.only or PARTS
    if args.only and not args.corpus and {"valid", "damage"} & set(parts):
        parser.error("`valid` and `damage` need the corpus")
    if args.only and not args.pairs and {"pairs", "speed"} & set(parts):
        parser.error("`pairs` and `speed` need the pairs")
    if args.only and not args.clones and (needy := [p for p in parts if p in _NEED_CLONES]):
        parser.error(f"`{needy[0]}` needs --clones")
    if "dyck" in parts:
        from benchmarks import dyck

        dyck.main()
    if args.pairs and "pairs" in parts:
        from benchmarks import pairs

        pairs.main(args.pairs, args.plot)
    if args.clones and "packages" in parts:
        from benchmarks import packages

        packages.main(args.clones, args.language)
    if args.pairs and "speed" in parts:
        from benchmarks import speed

        speed.main(args.pairs)
    if args.clones and "hooks" in parts:
        from benchmarks import hooks

        hooks.main(args.clones, args.count, args.misses)
    if args.clones and "templates" in parts:
        from benchmarks import templates

        templates.main(args.clones)
    if args.clones and "suites" in parts:
        from benchmarks import verdicts

        verdicts.agreement(args.clones)
    if args.corpus:
        from benchmarks import damage, verdicts

        if "valid" in parts:
            verdicts.false_alarms(args.corpus, args.language)
        if "damage" in parts:
            damage.main(args.corpus, args.language, args.count, args.misses)


if __name__ == "__main__":
    main()
