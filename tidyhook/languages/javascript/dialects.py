"""Files with our suffixes that are written in something else."""

import json
import re

from tidyhook.text.fault import Fault
from tidyhook.text.lines import line_end, line_start

_MARKUP = re.compile(r"\s*+<(?:\?xml\b|\?php\b|!DOCTYPE\b|TS\b[^>]*+>\s*+<)", re.IGNORECASE)
_QML = re.compile(r"^\.(?:pragma library|import\s)", re.MULTILINE)
_PREPROCESSOR = re.compile(
    r"""^[ \t]*+#(?:(?:ifn?def|define|filter|target)[ \t]++\w|include[ \t]++["<\w])""",
    re.MULTILINE,
)
_FLOW_PRAGMA = re.compile(
    r"^[ \t]*+(?://|/?\*++)[^\r\n@]{0,80}+@(?:no)?flow(?![\w/-])", re.MULTILINE
)
_PROPOSAL = re.compile(
    r"""
      # export Button from "./Button"
      ^export[ ](?!default\b)[\w$]++(?:,[ ]\{[^{}]*+\})?[ ]from[ ]["']
    | (?:^|\s)\|>\s       # rows |> sum
    | [\s({=]::this\.\w   # onClick={::this.save}
    | =[ ]do[ ]\{         # const size = do { … }
    """,
    re.VERBOSE,
)
_TYPE = r"(?:\??(?:string|number|boolean|void|mixed|any)\b|\?[A-Z]|[A-Z]\w*+<)"
_TYPE_DECLARATION = re.compile(
    r"""^(?:import[ ]type(?:of)?[ ](?!from\b)[\w{*]
    |(?:export[ ])?(?:opaque[ ])?type[ ]\w++(?:<[^\n]*>)?[ ]=
    |export[ ]type[ ]\{
    |(?:export[ ])?interface[ ]\w++[^\n{]*+\{
    |declare[ ](?:module|export|class|function|var|const|type)\b)""",
    re.MULTILINE | re.VERBOSE,
)
_ANNOTATION = re.compile(
    rf"""^[^\n/*'"`]*?(?:\b(?:const|let|var) \w++|\(\w++\??|\)): {_TYPE}""",
    re.MULTILINE,
)


def foreign_format(text: str) -> str | None:
    """Why the text is neither JavaScript nor TypeScript."""
    if _MARKUP.match(text):
        return "it is a Qt translation file" if "<TS" in text[:500] else "it is markup, not code"
    if _is_json(text):
        return "it is JSON, not code"
    if _QML.search(text):
        return "it is written for QML"
    before_templates = text.partition("`")[0]  # a shader in one has such directives too
    return "it is written for a preprocessor" if _PREPROCESSOR.search(before_templates) else None


def typed_javascript(text: str) -> str | None:
    """Why a JavaScript file is taken for Flow. One annotation alone may be a slip."""
    if _FLOW_PRAGMA.search(text):
        return "it is typed with Flow"
    if _TYPE_DECLARATION.search(text) or len(_ANNOTATION.findall(text)) > 1:
        return "it has type annotations, as in Flow"
    return None


def proposal(text: str, fault: Fault) -> str | None:
    """Why the line of a fault is taken for a proposal that Babel can compile."""
    line = text[line_start(text, fault.offset) : line_end(text, fault.offset)]
    return "it uses syntax that needs a Babel plugin" if _PROPOSAL.search(line) else None


def _is_json(text: str) -> bool:
    try:
        return isinstance(json.loads(text, parse_int=len), dict)
    except (ValueError, RecursionError):
        return False
