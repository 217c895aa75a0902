"""Texts of any length, each with one error in the middle: a missing `)` or comma."""

import sysconfig
import warnings
from contextlib import suppress
from pathlib import Path

STDLIB = Path(sysconfig.get_path("stdlib"))
_BODY = "  const size = by * N;\n  resize(items, size¦)¦;\n}\n\n"
# (head, the part that is repeated, tail). ¦ marks what the error leaves out.
_UNITS = {
    ".py": (
        "",
        "def scale_N(items, by):\n    for item in items:\n        item.resize(by * N¦)¦\n\n\n",
        "",
    ),
    ".json": (
        "[\n",
        '  {\n    "name": "package-N"¦,¦\n    "version": "1.0.N",\n    "dev": true\n  },\n',
        "  {}\n]\n",
    ),
    ".toml": (
        "",
        '[[package]]\nname = "package-N"\nneeds = ["a"¦,¦ "b-N"]\nversion = "1.0.N"\n\n',
        "",
    ),
    ".yaml": ("", '- name: package-N\n  needs: ["a"¦,¦ "b-N"]\n  version: 1.0.N\n', ""),
    ".js": ("", f"function scaleN(items, by) {{\n{_BODY}", ""),
    ".ts": ("", f"function scaleN(items: Item[], by: number) {{\n{_BODY}", ""),
    ".tsx": ("", f"function ScaleN(items = <li>{{by}}</li>) {{\n{_BODY}", ""),
    ".java": ("class Scale {\n", f"void scaleN(int by) {{\n{_BODY.replace('const', 'int')}", "}\n"),
    ".go": ("package scale\n\n", f"func scaleN(by int) {{\n{_BODY.replace(';', '')}", ""),
    ".rs": ("", f"fn scale_N(by: u32) {{\n{_BODY.replace('const', 'let')}", ""),
}
SUFFIXES = list(_UNITS)

HARD_SLICE = (
    'report = build(title="Sales", rows=[row(item.name, item.price * item.count) for item in '
    'items if item.count > 0], totals={"net": sum(prices), "tax" sum(prices) * rate, "due": '
    "due[month}, options=dict(width=80 margins=[1, 2, 1, 2], border=(left, right)), "
    "footer=lambda page, pages: label(page, pages, style=styles.small)\n"
)
"""One line of 120 tokens that needs 4 edits."""


def sample(suffix: str, lines: int, *, broken: bool = True) -> str:
    head, unit, tail = _UNITS[suffix]
    before, mark, after = unit.split("¦")
    count = lines // unit.count("\n")
    units = (before + mark * (not broken or n != count // 2) + after for n in range(count))
    return head + "".join(text.replace("N", str(n)) for n, text in enumerate(units)) + tail


def valid_modules() -> list[Path]:
    """Those of the standard library, as real files without an error."""
    found = []
    for path in sorted(STDLIB.rglob("*.py")):
        with suppress(SyntaxError, ValueError), warnings.catch_warnings(action="ignore"):
            if "site-packages" not in path.parts:
                compile(path.read_bytes(), path, "exec", dont_inherit=True)
                found.append(path)
    return found
