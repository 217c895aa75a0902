"""What IPython adds to Python, and the patch that turns a cell into plain Python."""

import re
from collections.abc import Iterator

from tidyhook.text.splices import Patch, Splice

STAND_IN = "magic"
_AUTOMAGICS = """
    alias autoawait autoreload bookmark cat cd clear conda config cp debug dirs echo edit env
    history less ll load load_ext logstart ls lsmagic macro mamba man matplotlib micromamba mkdir
    more mv pdb pdef pdoc pfile pinfo pinfo2 pip popd pprint precision prun psearch psource pushd
    pwd pycat pylab recall reload_ext rerun reset rm rmdir run save sc set_env store sx system time
    timeit unalias unload_ext uv who who_ls whos xdel xmode
"""
_REST = r"(?:\\\r?\n|[,(]\r?\n(?=[ \t]{4})|[^\r\n])*+"
"""A magic goes on after a backslash, and in the middle of its arguments."""
# Whole statements: `%time f()`, `!ls`, `?len`, `/print 1`, `len??`, `pip install x`.
_MAGIC = re.compile(
    rf"""(?: [%!?] | [,;/][A-Za-z_][\w.]*+(?!\S)
           | (?:{"|".join(_AUTOMAGICS.split())})[ \t]++(?![=(,:\#]|\S{{1,2}}=[ ]|[\r\n]|\Z)
         ) {_REST}
       | [^\r\n\#'"]*[\w*\]]\?\??(?=[ \t]*+(?:[\r\n]|\Z))""",
    re.VERBOSE,
)
_PATTERNS: dict[tuple[str | None, bool], re.Pattern[str]] = {
    ("start", False): _MAGIC,
    ("start", True): re.compile(rf"[%!][a-z./]{{2}}{_REST}"),
    ("equals", False): re.compile(rf"(?:%%?[A-Za-z_]|!(?!=)){_REST}"),  # `files = !ls`
}
"""The pattern of a magic, by what comes before it and whether it is within brackets."""
_LEXEME = re.compile(
    r"""(?P<start>(?:\r\n?|\n)[ \t]*+) | (?P<equals>=[ \t]*+)
      | (?P<open>[(\[{]) | (?P<close>[)\]}]) | \\\r?\n | \#[^\r\n]*+
      | (?P<long>'{3}|"{3}) (?:\\.|.)*? (?P=long)
      | (?P<quote>['"]) (?:\\.|[^\r\n])*? (?P=quote)""",
    re.VERBOSE | re.DOTALL,
)
_COMMENTS_ABOVE = r"(?:\s*+#[^\r\n]*+)*+\s*+"
_RUNS_BODY = r"%%(?:time|timeit|capture|prun|debug)|%python"
_HEADER = re.compile(rf"(?:{_COMMENTS_ABOVE}(?:{_RUNS_BODY})(?!\S)[^\r\n]*+(?:\r\n?|\n|\Z))*+")
"""Magics that run the rest as a cell of its own, which may start with a magic again."""
_OTHER_LANGUAGE = r"""
    %(?:md|md-sandbox|sh|fs|scala|r)(?!\S)
  | %sql[ \t]*+(?:[\r\n]|\Z)
  | %sql[ \t](?s:.*?)\n[ \t]*+
    (?i:select|from(?![ ]\S++[ ]import[ ])|where|join|group[ ]by|order[ ]by|limit|values|using)
    (?![ \t]*+=)\s
"""
"""In Databricks, one `%` sets the language of a whole cell. IPython has none of these magics but
`%sql SELECT 1`, which is one line, so it counts only if it is bare or its query goes on below."""
_NOT_PYTHON = re.compile(
    rf"{_COMMENTS_ABOVE}(?:%%|(?x:{_OTHER_LANGUAGE})|>>>|In \[\d*\]:)|# %load \S+\.(?!i?py)\w+\s"
)
"""A cell magic such as `%%bash`, a session with its prompts, or what `%load main.c` put there."""
_MARGIN = re.compile(r"(?:[ \t]*+(?:\r\n?|\n))*+([ \t]*+)")


def holds_python(source: str) -> bool:
    """False for a cell in another language, as under `%%bash`, or `%%capture` and then `%%bash`."""
    return not _NOT_PYTHON.match(source, _body_start(source))


def margin(source: str) -> str:
    """The indentation that IPython takes from every line: that of the first, below any `%%time`."""
    found = _MARGIN.match(source, _body_start(source))
    return found[1] if found else ""


def to_python(source: str) -> Patch:
    """Takes the margin away, and puts a name in the place of each magic."""
    magics, body = [*_magics(source)], _body_start(source)
    margins = [*re.compile(r"(?m)^[ \t]+").finditer(source, 0, body)]
    if indent := margin(source):
        margins += re.compile(f"(?m)^{indent}").finditer(source, body)
    splices: list[Splice] = []
    for splice in sorted([*magics, *(Splice(*found.span(), "") for found in margins)]):
        if not splices or splices[-1].end <= splice.start:  # a magic keeps its further lines
            splices.append(splice)
    return tuple(splices)


def _body_start(source: str) -> int:
    header = _HEADER.match(source)
    return header.end() if header else 0


def _magics(source: str) -> Iterator[Splice]:
    """Within brackets, `%time` is the operator `%` and a name, unless they are never closed."""
    text = f"\n{source}"  # so that the first line starts as the others do
    depth, position, bracketed = 0, 0, list[Splice]()
    while lexeme := _LEXEME.search(text, position):
        kind, position = lexeme.lastgroup, lexeme.end()
        depth = max(0, depth + (kind == "open") - (kind == "close"))
        if not depth:
            bracketed.clear()
        pattern = _PATTERNS.get((kind, depth > 0))
        if pattern and (magic := pattern.match(source, position - 1)):
            if depth:
                bracketed.append(Splice(*magic.span(), STAND_IN))
            else:
                yield Splice(*magic.span(), STAND_IN)
                position = magic.end() + 1
    yield from bracketed
