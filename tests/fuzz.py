"""Coverage-guided fuzzing of the lexers, slicing, patching and the grammar readers.

    pip install atheris
    python tests/fuzz.py FOLDER -max_total_time=600

FOLDER keeps the inputs between runs. An input's first byte picks the target. Keep what it
finds as a case in cases/.
"""

import re
import sys
import tempfile
import zlib
from contextlib import suppress
from pathlib import Path

import atheris

from tidyhook import languages, repair
from tidyhook.context.error import ErrorContext
from tidyhook.grammar.compiled import load_grammar
from tidyhook.grammar.definition import GrammarError
from tidyhook.ranking.storing import model_of
from tidyhook.repair.candidates.lattice import sort_readings
from tidyhook.repair.candidates.readings import readings
from tidyhook.repair.candidates.slicing import slices
from tidyhook.results import apply_repairs
from tidyhook.text.newlines import Newlines
from tidyhook.text.verdict.fault import Fault

LANGUAGES = {"py": "python", "json": "json", "jsonc": "jsonc", "toml": "toml", "js": "javascript"}
LANGUAGES |= {"ts": "typescript", "tsx": "tsx", "java": "java", "go": "go", "rs": "rust"}
TARGETS = [*LANGUAGES, "ebnf", "tidy"]
_INSTRUMENTED = ("tidyhook.text", "tidyhook.languages", "tidyhook.grammar", "tidyhook.repair")
SCRATCH = tempfile.TemporaryDirectory()


def check_slices(text, language):
    parsed = language.parse(Newlines(text).plain)
    cuts = parsed.scan.lexemes[1:3].T.ravel().tolist()
    assert cuts == sorted(cuts)
    if not parsed.parses:
        context = ErrorContext(
            language, parsed, model_of(language), Fault(0, ""), parsed.stop, None
        )
        part = next(slices(context))
        assert parsed.stop in part.indices
        sort_readings(context, part, readings(context, part))


def check_repairs(text, language):
    errors = repair.find_errors(text, language, repair.Options(max_edits=2, budget=0.1))
    assert bool(errors) == bool(language.fault(text))
    if all(error.repairs for error in errors):
        for error in errors:
            others = [other.repairs[0] for other in errors if other is not error]
            for choice in error.repairs:
                assert language.fault(apply_repairs(text, [choice, *others])) is None


def run(data):
    target, text = TARGETS[data[0] % len(TARGETS) if data else 0], data[1:].decode(errors="replace")
    if target in LANGUAGES:
        check_slices(text, languages.load(LANGUAGES[target]))
        if zlib.crc32(data) % 16 == 0:  # a search takes as long as the rest does many times over
            check_repairs(text, languages.load(LANGUAGES[target]))
    else:
        path = Path(SCRATCH.name, f"grammar.{target}")
        path.write_bytes(data[1:])
        with suppress(GrammarError):
            load_grammar(path)


def seeds():
    root = Path(__file__).parents[1]
    for path in root.glob("tests/cases/*.txt"):
        for case in re.split(r"(?m)^=== ", path.read_text("utf-8"))[1:]:
            title, _, text = case.partition("\n")
            yield title.rpartition(".")[2].split()[0], re.sub("(?s)⟦(.*?)¦.*?⟧", r"\1", text)
    for suffix in ("ebnf", "tidy"):
        for path in [*root.glob(f"grammars/*/*.{suffix}"), *root.glob(f"examples/**/*.{suffix}")]:
            yield suffix, path.read_text("utf-8")[-300:].partition("\n")[2]


def main():
    folder = Path(sys.argv[1])
    folder.mkdir(exist_ok=True)
    for number, (target, text) in enumerate(seeds()):
        if target in TARGETS:
            (folder / f"seed-{number}").write_bytes(bytes([TARGETS.index(target)]) + text.encode())
    repair.warm_up(map(languages.load, LANGUAGES.values()))
    for name, module in list(sys.modules.items()):
        if name.startswith(_INSTRUMENTED):
            owners = [module, *(v for v in vars(module).values() if isinstance(v, type))]
            for function in (value for owner in owners for value in vars(owner).values()):
                if getattr(function, "__module__", "") == name and hasattr(function, "__code__"):
                    atheris.instrument_func(function)
    atheris.Setup([*sys.argv, "-max_len=400", "-timeout=20", "-rss_limit_mb=2000"], run)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
