"""`python -m benchmarks.cuts COMMITS`: how often `--fix` closes up a file that was cut off.

The fixed files of the open commits are cut at random characters, and have no history. A cut counts
if it leaves open more than one bracket, block, element or string, or its last mark wants more.
"""

import argparse
import random
import re
from collections.abc import Iterator
from pathlib import Path

import tidyhook
from benchmarks.running import print_table
from tidyhook import languages
from tidyhook.text.lexing.roles import BINDERS, OPENERS, OPERATORS, STRINGS, Role
from tidyhook.text.lexing.tokens import Tokens
from training import corpus
from training.cores import on_all_cores
from training.trained import TRAINED

_LONGEST = 6000
_WANT_MORE = (*OPERATORS, *BINDERS, *OPENERS, Role.ACCESSOR, Role.SEPARATOR)


def is_deep(name: str, tokens: Tokens, cut: int) -> bool:
    """Judged on the tokens of the whole, valid file."""
    text, index = tokens.text[:cut], tokens.at(cut)
    if name == "xml":
        tags = re.findall(r"<(/?)\w[^>]*?(/?)>", re.sub(r"(?s)<!--.*?-->", "", text))
        depth = sum(-1 if is_end else not is_empty for is_end, is_empty in tags)
        return depth > 1 or text.rfind("<") > text.rfind(">")
    is_inside = tokens.starts[index] < cut
    is_plain = name == "yaml" and tokens.spelling(index)[:1] not in "'\""  # it needs no closer
    in_string = is_inside and tokens.role(index) in STRINGS and not is_plain
    depth = len([*tokens.open_brackets(index)]) + in_string
    last = tokens.written(index - 1, -1)
    return depth > 1 or (not is_inside and last >= 0 and tokens.role(last) in _WANT_MORE)


def cuts(folder: Path, name: str, count: int, seed: int) -> Iterator[str]:
    language, rng = languages.load(name), random.Random(seed)
    texts = [text for _, text in corpus.fixed_files(folder, language) if 50 < len(text) < _LONGEST]
    for text in rng.choices(texts, k=50 * count) if texts else ():
        cut = rng.randrange(20, len(text))
        if is_deep(name, language.parse(text).tokens, cut) and language.fault(text[:cut]):
            yield text[:cut]
            if not (count := count - 1):
                return


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.cuts", description=__doc__)
    parser.add_argument("commits", type=Path, help="the folder that `training.commits` fills")
    parser.add_argument("--count", type=int, default=200, help="cuts in each language")
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()

    def row(number: int) -> list[object]:
        name = TRAINED[number]
        texts = [*cuts(args.commits, name, args.count, args.seed)]
        return [name, len(texts), sum(tidyhook.fix(text, language=name) != text for text in texts)]

    print_table(
        ["Language", "Cuts", "Written"], (r for r in on_all_cores(row, len(TRAINED)) if r[1])
    )


if __name__ == "__main__":
    main()
