"""A few words on what a repair does."""

from collections.abc import Sequence

from tidyhook.ranking.changes import Change
from tidyhook.ranking.context import ErrorContext
from tidyhook.text.reading import SHIFTS
from tidyhook.text.splices import Splice

_LONGEST = 24


def title(context: ErrorContext, changes: Sequence[Change], splices: Sequence[Splice]) -> str:
    tokens, text = context.tokens, context.parsed.text
    lexer = tokens.lexer
    steps: list[tuple[str, str]] = []
    for change in changes:
        old = [int(kind) for kind in tokens.kinds[change.first : change.past]]
        reading = change.reading
        if reading and reading.slip in SHIFTS:
            steps.append((_shift(text, splices), ""))
        elif reading:
            start, end, new = reading.splices[0]
            named = _quoted(text[start:end].strip() or text[start:end]), _quoted(new.strip() or new)
            steps.append((reading.title, "") if reading.title else _step(*named))
        elif not (lexer.blanks - {lexer.newline}).isdisjoint([*old, *change.kinds]):
            steps.append((_shift(text, splices), ""))
        else:
            was = (
                "the line end" if old == [lexer.newline] else _quoted(tokens.spelling(change.first))
            )
            steps.append(
                _step(was if old else "", "".join(_named(context, k) for k in change.kinds))
            )
    phrases, verb = list[str](), ""
    for step, thing in steps:
        if step == verb and thing:
            phrases[-1] += f" and {thing}"
        elif step and (thing or step not in phrases):
            phrases.append(f"{step} {thing}".strip())
            verb = step
    return ", ".join(phrases) or "rearrange the lines"


def _step(old: str, new: str) -> tuple[str, str]:
    if old and new:
        return "replace", f"{old} with {new}"
    return ("delete", old) if old else ("insert", new)


def _quoted(text: str) -> str:
    if len(text) == 1 and not text.isprintable():
        return f"U+{ord(text):04X}"
    if text == " ":
        return "a space"
    return repr(text if len(text) <= _LONGEST else f"{text[: _LONGEST - 3]}...") if text else ""


def _named(context: ErrorContext, kind: int) -> str:
    lexer = context.tokens.lexer
    name = lexer.names[kind]
    if kind == lexer.newline:
        return "a line end"
    noun = name.lower().replace("_", " ")
    return repr(name) if name in lexer.literals else f"{'an' if noun[0] in 'aeiou' else 'a'} {noun}"


def _shift(text: str, splices: Sequence[Splice]) -> str:
    growths = [
        len(new.expandtabs(4)) - len(text[start:end].expandtabs(4))
        for start, end, new in splices
        if text[start - 1] == "\n" and not (text[start:end] + new).strip(" \t")
    ]
    if not growths:
        return ""
    verb = "indent" if min(growths) > 0 else "dedent" if max(growths) < 0 else "realign"
    return f"{verb} the line" if len(growths) == 1 else f"{verb} {len(growths)} lines"
