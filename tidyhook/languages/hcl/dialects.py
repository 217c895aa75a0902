"""Files that are named as HCL 2 is, and that other parsers read."""

import re

from tidyhook.languages.base import Language
from tidyhook.languages.dialects import judge_by
from tidyhook.text.lines import line_end, line_start
from tidyhook.text.verdict.fault import Dialect, Fault

_NEEDS_VERSION_2 = frozenset(
    "resource data variable output locals module provider terraform moved import check removed "
    "ephemeral run mock_provider packer source build include dependency dependencies generate "
    "remote_state unit stack target group plugin rule config job".split()
)
"""The outermost blocks of Terraform, Packer, Terragrunt, Docker Bake, TFLint and Nomad's jobs."""
_TERRAFORM = frozenset({"resource", "module", "output"})
_OLD_FIELD = re.compile(r'\\"|\.\d++[\w.-]|\.[#%]|\b0[xX]|%\{')
"""What only old Terraform took in a `${ }`: `f(\\"a\\")`, `var.1st`, `rows.0.1` and `rows.#`."""
_FIELD_IN_FIELD = re.compile(r"(?m)^[^#/$\n]*+\$\{[\w.]*+\$\{")
"""`"${aws_vpc.${var.name}.id}"`, outside a comment."""
_OUTER_BLOCK = re.compile(r'(?m)^([\w-]++)(?:[ \t]++"|(?:[ \t]++[\w-]++)*+[ \t]*+\{)')
_OLD_TERRAFORM = re.compile(r'\btype *+= *+"(?:string|list|map)"|= *+"\$\{[^{}]*+\}"')
"""`type = "list"` and `count = "${var.count}"`, which need no quotes since Terraform 0.12."""


def dialect(hcl: Language, text: str, fault: Fault) -> Dialect | None:
    return _levant_template(text, fault) or _first_version(hcl.folder, text, fault)


def string_around(text: str, tag: int) -> int | None:
    """`name = ${var.stage}-logs` lacks its quotes, and is no sign of a template."""
    return tag if text.startswith("${", tag) and not text.startswith("${{", tag) else None


def _levant_template(text: str, fault: Fault) -> Dialect | None:
    """Nomad Pack and Levant fill in tags such as `[[ .job.name ]]`."""
    line = text[line_start(text, fault.offset) : line_end(text, fault.offset)]
    tag = re.search(r'\[\[-? *+(?:[.$]\w|end\b|[a-z]\w*+ ++["$.(\w])[^\[\]]{0,200}+\]\]', line)
    return tag and Dialect(f"it is a template: {tag[0]}")


def _first_version(folder: str, text: str, fault: Fault) -> Dialect | None:
    """HCL 1 takes `"a" = 1, b = 2` in a block. For a tool that needs HCL 2, that is a slip."""
    blocks = set(_OUTER_BLOCK.findall(text))
    may_be_old = (blocks and not blocks & _NEEDS_VERSION_2) or _OLD_TERRAFORM.search(text)
    if not may_be_old or (blocks & _TERRAFORM and _has_broken_field(text, fault)):
        return None
    return None if judge_by(folder, "first.ebnf").fault(text) else Dialect("it is HCL 1")


def _has_broken_field(text: str, fault: Fault) -> bool:
    """To HCL 1 a `${ }` is text. But old Terraform parsed it too, nearly as HCL 2 does."""
    start, end = line_start(text, fault.offset), line_end(text, fault.offset)
    before = text[start : fault.offset]
    if before.count("${") <= before.count("}"):
        return _FIELD_IN_FIELD.search(text, start) is not None
    opener, closer = text.find("${", start), text.find("}", fault.offset, end)
    return not _OLD_FIELD.search(text, opener, end if closer < 0 else closer)
