"""Runs a grammar command: takes its options, prints its answer and returns the exit status."""

import sys
from decimal import Decimal

from tidyhook import run as running
from tidyhook.engine.arrays import Ngrams
from tidyhook.grammar.definition import GrammarError
from tidyhook.ranking.storing import model_of
from tidyhook.report import terminal
from tidyhook.usage import UsageError
from tidyhook.workbench import checking, training
from tidyhook.workbench.bench import Bench, stubs
from tidyhook.workbench.naming import installed, read
from tidyhook.workbench.options import Options
from tidyhook.workbench.printing import BOLD, DIM, RED, Listing, Page, first
from tidyhook.workbench.sentences import Question, minimal
from tidyhook.workbench.templates import template
from tidyhook.workbench.trees import Phrases


def run(options: Options) -> int:
    page = Page(terminal.Output(sys.stdout, options.color, quiet=False))
    command = {"check": checking.check, "parse": _parse, "train": training.train}
    running.warm_up([], quiet=False)
    try:
        return command.get(options.command, _answer)(options, page)
    except GrammarError as error:
        raise UsageError(str(error)) from None


def _parse(options: Options, page: Page) -> int:
    words, names, status = options.text.split(), [options.grammar, *options.further], 0
    benches = [Bench([read(name)], kept=words) for name in names]
    for name, bench in zip(names, benches, strict=True):
        if options.further:
            page.line((f"{name}:", BOLD))
        phrases = Phrases(bench, words)
        if phrases.parses:
            page.tree(phrases.tree(phrases.whole))
            continue
        status = 1
        page.line(("error: ", RED), ("the text does not parse; these are its largest parts", ""))
        for span in phrases.largest():
            if span.rule:
                page.tree(phrases.tree(span))
            else:
                page.line((words[span.start], RED), (f" (token {span.end}, in no part)", DIM))
    return status


def _answer(options: Options, page: Page) -> int:
    """Run `repair`, `complete` or `sample`: list, count or draw the sentences that fit the text."""
    question = _question(options)
    sentences = minimal(question) if options.minimal else None
    if options.count:
        count = sum(1 for _ in sentences) if sentences else question.census().count
        print(Decimal(count))  # `str` refuses an integer of some thousand digits
        return 0
    if options.command == "sample":
        sentences = first(question.drawn(options.seed), options.size)
    sentences = sentences or question.listed()
    words, for_people = options.text.split(), sys.stdout.isatty()
    listing = Listing(page, question.bench, words, repairs=options.max_edits is not None)
    shown = listing.show(first(sentences, options.top or None), numbered=for_people)
    if for_people and next(sentences, None):
        page.line(("     ... and more; --top 0 prints them all", DIM))
    if shown or not options.size:
        return 0
    edits = f"{options.max_edits} edit{'s' * (options.max_edits != 1)}"
    terminal.note("no completion" if options.max_edits is None else f"no repair within {edits}")
    return 1


def _question(options: Options) -> Question:
    words = options.text.split()
    definitions = [read(name) for name in (options.grammar, *options.further)]
    if options.max_edits is None:
        bench = Bench(definitions, kept=stubs(definitions[0]) if options.stubs else ())
        optional, with_stubs = options.optional_holes, options.stubs
        return Question(bench, *template(bench, words, optional=optional, with_stubs=with_stubs))
    bench = Bench(definitions, kept=words)
    model = _model(options, bench)
    return Question.ball(bench, bench.terminals(words), options.max_edits, model)


def _model(options: Options, bench: Bench) -> Ngrams | None:
    """The n-grams that order the repairs, if the grammar is a built-in language's.

    None if the order does not matter, or if stubs have changed the numbers of the terminals.
    """
    ordered = options.command == "repair" and not options.count
    language = installed(options.grammar)
    if not ordered or bench.kept or not language or language.is_from_package:
        return None
    return model_of(language).run_table
