"""`grammar check`: checks a grammar file's notation, then its rules, then its samples."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from tidyhook import repair
from tidyhook.files import encoding
from tidyhook.grammar.compiled import compile_grammar
from tidyhook.grammar.definition import Definition, GrammarError, NotationError, Place
from tidyhook.grammar.faults import flaws
from tidyhook.languages.own import OwnLanguage
from tidyhook.languages.own.guards import WaryLexer
from tidyhook.languages.own.probing import token_flaws
from tidyhook.report import full
from tidyhook.report.model import FileReport
from tidyhook.settings import DEFAULTS
from tidyhook.usage import UsageError
from tidyhook.workbench.bench import Bench
from tidyhook.workbench.naming import installed, read
from tidyhook.workbench.options import Options
from tidyhook.workbench.printing import BOLD, GREEN, RED, YELLOW, Listing, Page, first
from tidyhook.workbench.sentences import Question
from tidyhook.workbench.templates import HOLE, template

_NOTATIONS = Path(__file__).with_name("notations")
_STYLES = {"error": RED, "warning": YELLOW, "ok": GREEN}


def check(options: Options, page: Page) -> int:
    names, definitions, errors = [options.grammar, *options.further], [], 0
    for name in names:
        try:
            definition = read(name)
        except NotationError as error:
            errors += _malformed(error, page)
            continue
        found = flaws(definition) if definition.files else []
        try:
            grammar = compile_grammar(definition)
            if not installed(name):
                found += token_flaws(definition, WaryLexer(grammar))
            definitions.append(definition)
        except GrammarError:
            if not any(flaw.certain for flaw in found):
                raise
        for place, message, certain in found:
            _say(page, place, "error" if certain else "warning", message)
            errors += certain
    tried = 0
    if len(definitions) == len(names):
        for is_valid in _samples(definitions, page):
            tried, errors = tried + 1, errors + (not is_valid)
    samples = f" and {tried} sample{'s' * (tried != 1)}" if tried else ""
    verdict = f"{errors or 'no'} error{'s' * (errors != 1)}"
    page.line((f"Checked {', '.join(names)}{samples}: {verdict}.", ""))
    return int(bool(errors))


def _say(page: Page, place: Place, label: str, message: str) -> None:
    page.line((f"{place}: ", BOLD), (f"{label}: ", _STYLES[label]), (message, ""))


def _malformed(error: NotationError, page: Page) -> int:
    """Show a grammar file's syntax errors with their repairs, and return how many there are.

    The repairs come from the grammar of the notation itself, in notations/.
    """
    path = error.place.path
    notation = "tidy" if path.suffix.lower() == ".tidy" else "ebnf"
    language = OwnLanguage(notation, str(_NOTATIONS / f"{notation}.ebnf"))
    source = encoding.of_text(path.read_bytes().decode())
    errors = repair.find_errors(source.text, language)
    if not errors:  # a mistake that no grammar sees, such as a faulty pattern
        _say(page, error.place, "error", error.message)
    file = FileReport(str(path), notation, "broken", source=source, errors=errors)
    for found in errors:
        if found is errors[0] and found.line == error.place.line:
            found = replace(found, message=error.message)
        full.write_error(file, found, page.output)
    return len(errors) or 1


def _samples(definitions: list[Definition], page: Page) -> Iterator[bool]:
    """Show what becomes of each sample, and yield whether it is valid or can be completed."""
    samples = [sample for definition in definitions for sample in definition.samples]
    if not samples:
        return
    bench = Bench(definitions)
    for place, text in samples:
        try:
            yield _sample(bench, place, text.split(), page)
        except (UsageError, GrammarError) as error:
            _say(page, place, "error", str(error))
            yield False


def _sample(bench: Bench, place: Place, words: list[str], page: Page) -> bool:
    text = " ".join(words)
    holes = any(word in bench.stubs or (word == HOLE and word not in bench.kinds) for word in words)
    if holes:
        question = Question(bench, *template(bench, words, optional=False, with_stubs=False))
    else:
        question = Question.ball(bench, bench.terminals(words), DEFAULTS["max-edits"], None)
    answers = list(first(question.listed(), DEFAULTS["top"]))
    is_valid = bool(answers) and (holes or not answers[0].cost)
    problem = "" if is_valid else "no completion of: " if holes else "does not parse: "
    _say(page, place, "ok" if is_valid else "error", problem + text)
    if holes or not is_valid:
        Listing(page, bench, words, repairs=not holes).show(answers, numbered=True)
    return is_valid
