"""Files with our suffixes that are written in something else."""

import json
import re

from tree_sitter import Node

from tidyhook.languages.base import Language
from tidyhook.languages.javascript.early.scopes import sound_statements
from tidyhook.text.lines import line_end, line_start
from tidyhook.text.offsets import utf8
from tidyhook.text.trees import sitter
from tidyhook.text.verdict.fault import Dialect, Fault

_QML = re.compile(r"(?m)^\.(?:pragma library|import[ \t]++\S.*? as \w++)")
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
_ONLY_FLOW = re.compile(
    r"""
      \w<(?:[\w.]++,[ ])*+\*[,>]                       # Component<*>
    | [\w)?]:[ ]\?(?:[A-Z]|string|number|boolean)      # (name: ?string)
    | [=:<][ ]?\{\|                                    # type Point = {| x: number |}
    | ^import[ ]typeof[ ] | ^(?:export[ ])?opaque[ ]type[ ] | ^declare[ ](?:export|module)\b
    """,
    re.VERBOSE,
)
_MAY_BE_FLOW = re.compile(r"[:<>?|%]|\b(?:type|typeof|declare|component|hook|enum|match|as)\b")
_MAY_BE_TYPED = re.compile(
    r"[!@]|\b(?:abstract|implements|import|interface|module|namespace|override|private|protected"
    r"|public|readonly|satisfies)\b|\bexport =|\bfunction\b[^{]*+$"
)
"""What else a line can have that only TypeScript allows."""
_TYPE_DECLARATION = re.compile(
    r"""^(?:import[ ]type(?:of)?[ ](?!from\b)[\w{*]
    |(?:export[ ])?(?:opaque[ ])?type[ ]\w++(?:<[^\n]*>)?[ ]=
    |export[ ]type[ ]\{
    |(?:export[ ])?interface[ ]\w++[^\n{]*+\{
    |declare[ ](?:module|export|class|function|var|const|type)\b)""",
    re.MULTILINE | re.VERBOSE,
)
_ELEMENT = re.compile(r"(?:^|[(=>?:&|,]|return)\s*+<[\w>]")
_ANNOTATED = "it has type annotations, as in Flow"
_TYPES = "[(type_annotation) (type_arguments) (type_parameters)] @type"


def foreign_format(text: str) -> Dialect | None:
    return Dialect("it is JSON, not code") if _is_json(text) else None


def qml(javascript: Language, text: str, fault: Fault) -> Dialect | None:
    """`.pragma library` and `.import "a.js" as A` stand above plain JavaScript."""
    if not _QML.match(_line(text, fault)):
        return None
    plain = _QML.sub(lambda directive: ";".ljust(len(directive[0])), text)
    return Dialect("it is written for QML", javascript.fault(plain), is_certain=True)


def babel(judge: Language, text: str, fault: Fault) -> Dialect | None:
    """Whether the fault is at a type or a proposal, and the file means to have those.

    `judge` knows them all. One annotation alone may be a slip.
    """
    line, grammar = _line(text, fault), judge.manifest.tree_sitter
    may_be_typed = _MAY_BE_FLOW.search(line)
    if not (reason := _evident_dialect(text, line)):
        if not (may_be_typed or _MAY_BE_TYPED.search(line)):
            return None
        root = sitter.parse(grammar, utf8(text), recover=True)
        if root and _count_types(grammar, root) > 1:
            reason = _ANNOTATED
        elif root and root.has_error:
            return None  # as for most files, without the cost of a second verdict
    left = judge.fault(text)
    if reason and (not left or left.offset > line_end(text, fault.offset) or may_be_typed):
        return Dialect(reason, left, sign=".flowconfig", is_certain=_says_flow(text))
    advice = "it has a type annotation: if it is Flow, say `// @flow`, and if TypeScript, rename it"
    is_slip = " ! =" in line  # `a ! = b` is TypeScript too, but only by chance
    return None if left or is_slip else Dialect(advice, is_doubtful=True, sign=".flowconfig")


def _says_flow(text: str) -> bool:
    return "flow" in text and _FLOW_PRAGMA.search(text) is not None


def _evident_dialect(text: str, line: str) -> str | None:
    if _ONLY_FLOW.search(line) or _says_flow(text):
        return "it is typed with Flow"
    if _TYPE_DECLARATION.search(text):
        return _ANNOTATED
    return "it uses syntax that needs a Babel plugin" if _PROPOSAL.search(line) else None


def misnamed_jsx(tsx: Language, text: str, fault: Fault) -> Dialect | None:
    """Whether the fault of a TypeScript file is at an element, which only a `.tsx` may have."""
    if "</" not in text and "/>" not in text:
        return None
    if not (left := tsx.fault(text)):
        advice = "a .ts file cannot have elements"
        return Dialect("it has JSX", Fault(fault.offset, "this file has JSX: name it .tsx", advice))
    is_past = left.offset > line_end(text, fault.offset)
    is_at_element = is_past and _ELEMENT.search(_line(text, fault))
    return Dialect("it has JSX, so name it .tsx", left) if is_at_element else None


def _line(text: str, fault: Fault) -> str:
    return text[line_start(text, fault.offset) : line_end(text, fault.offset)]


def _count_types(grammar: str, root: Node) -> int:
    """Count the types in those statements that are valid TypeScript."""
    sound = sound_statements(root)
    return sum(len(sitter.captures(grammar, _TYPES, node).get("type", ())) for node in sound)


def _is_json(text: str) -> bool:
    try:
        return isinstance(json.loads(text, parse_int=len), dict)
    except (ValueError, RecursionError):
        return False
