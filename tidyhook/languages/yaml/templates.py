"""Files that become YAML only once a tool has filled them in."""

import re

_SURE = re.compile(
    r"""
      (?<!\$)\{\{-?[ ]*(?:\$?\.(?:Values|Release|Chart|Capabilities|Files|Template)\b  # Helm
        | (?:include|template|tpl|toYaml|required|define)[ ]+["$.(])
    | \{\{[ ]*(?:cookiecutter\.|(?:pillar|grains|salt)[.\[]|(?:compiler|pin_\w+|stdlib)\()
    | ^[ \t]*\{%-?[ ]*set\b     # conda
    | ^\#!(?:jinja|mako|py)\b   # Salt
    """,
    re.VERBOSE | re.MULTILINE,
)
_BARE = re.compile(r"""(?m)^[ \t]*+(?:- ++)*+(?:[^\s#'"{][^\n#'"]*?: ++)?(?P<tag>\{\{.*)""")
_QUOTED = re.compile(r"""["']\{\{""")
_ANSIBLE = re.compile(r"(?m)^[ \t]*(?:- )?(?:hosts|tasks|when|register|ansible[\w.]*):|^- name:")
_GO_STYLE = re.compile(r"\{\{(?:-|[ ]*(?:[.$]|[a-z]\w*[ ]+[\"$.(]))")


def template(text: str) -> str | None:
    """Why a text with a fault is taken for one."""
    if text.startswith("%YAML:"):
        return "it is written for OpenCV"
    if sure := _SURE.search(text):
        return _named(text[sure.start() :].lstrip())
    bare = [found["tag"] for found in _BARE.finditer(text)]
    if go_style := next(filter(_GO_STYLE.match, bare), None):
        return _named(go_style)
    # In Ansible's files, and wherever tags are quoted, one that is bare is a slip.
    is_habit = len(bare) > max(len(_QUOTED.findall(text)), 1) and not _ANSIBLE.search(text)
    return _named(bare[0]) if is_habit else None


def _named(rest: str) -> str:
    tag = re.match(r".{0,57}?[%}]\}|.{0,57}", rest)
    return f"it is a template: {tag[0].strip() if tag else ''}"
