"""`grammar train`: a ranking model from valid files."""

from dataclasses import replace
from pathlib import Path

from tidyhook.files import encoding
from tidyhook.languages.base import Language
from tidyhook.languages.own import OwnLanguage
from tidyhook.models.fitting import fit_text
from tidyhook.ranking.storing import model_of, save_model
from tidyhook.report import terminal
from tidyhook.text.lexing.tokens import Tokens
from tidyhook.text.newlines import Newlines
from tidyhook.usage import UsageError
from tidyhook.workbench.naming import installed, read
from tidyhook.workbench.options import Options
from tidyhook.workbench.printing import Page


def train(options: Options, page: Page) -> int:
    name, output = options.grammar, Path(options.output)
    inputs = [*read(name).files, *map(Path, options.files)]
    if output.exists() and any(map(output.samefile, inputs)):
        raise UsageError(f"--output would overwrite {output}, which is an input")
    language = installed(name) or OwnLanguage(name, name)
    files = [tokens for path in options.files if (tokens := _tokens(language, path))]
    if not files:
        raise UsageError("no file is valid, so there is nothing to learn from")
    # Valid text cannot teach which mistakes people make. With no trees of its own,
    # the model gets those of whichever release reads it.
    model = replace(fit_text(model_of(language), files), ranker=None, calibrator=None)
    output.parent.mkdir(parents=True, exist_ok=True)
    save_model(model, output)
    size = f"{sum(len(tokens) - 1 for tokens in files):,} tokens"
    page.line(
        (f"Wrote {output}, from {size} in {len(files):,} of {len(options.files):,} files.", "")
    )
    return 0


def _tokens(language: Language, path: str) -> Tokens | None:
    try:
        text = encoding.decode(Path(path).read_bytes(), language).text
    except (encoding.UnreadableError, encoding.EncodingError) as error:
        terminal.note(f"{path}: left out: {error}")
        return None
    newlines = Newlines(text)
    parsed = language.parse(newlines.plain)
    # A package's grammar is looser than its parser, and reads past what it does not know.
    fault = language.fault(newlines.plain) if language.is_from_package else parsed.fault
    if not fault:
        return parsed.tokens
    line, column = newlines.position(fault.offset)
    terminal.note(f"{path}:{line}:{column}: left out: {fault.message}")
    return None
