"""How time and memory grow with a file's size, for shapes that strain one stage or another.

Each shape is one construct with very many parts, and one slip in its middle.
Usage: python -m benchmarks.shapes [PART OF A NAME...]
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from benchmarks.running import TIDYHOOK, Cost, cost_of, print_table, shown, write_all

_SETTINGS = """
[languages.c]
tree-sitter = "c"
files = ["*.c"]
[languages.ruby]
tree-sitter = "ruby"
files = ["*.rb"]
"""


class Shape(NamedTuple):
    name: str
    file: str
    frame: str
    """The text around the parts, which stand at its `§`."""
    part: str
    """Each `№` in it becomes the part's number."""
    lost: str
    """What the middle part lacks at its last place, or else the frame."""
    count: int = 2000

    def text(self, scale: int, *, broken: bool) -> str:
        parts = [self.part.replace("№", str(n)) for n in range(scale * self.count)]
        frame, middle = self.frame, len(parts) // 2
        if broken and self.lost in self.part:
            parts[middle] = "".join(parts[middle].rsplit(self.lost, 1))
        elif broken:
            frame = "".join(frame.rsplit(self.lost, 1))
        return frame.replace("§", "".join(parts))


_PROVIDER = """provider "example.invalid/a/p№" {
  version = "1.2.№"
  hashes = [
%s  ]
}

""" % ('    "zh:0123456789abcdef0123456789abcdef0123456789abcdef0123456789abcdef",\n' * 14)
_DATA = "iVBORw0KGgo+AAAANSUhEUg/AAAAEAAAABCAYAAAAfFcSJAAA"
SHAPES = [
    Shape("`case`", "a.sh", 'case "$1" in\n§esac\n', "  a№)\n    run №\n    ;;\n", ";;"),
    Shape("Commands", "a.sh", "main() {\n§}\n", '  echo "step №" >> "$log"\n', '"'),
    Shape("`elif`", "a.sh", "if a; then\n  b\n§fi\n", "elif c№; then\n  d\n", " then"),
    Shape("Data URL", "a.css", "a {\n  src: url(data:a/b;base64,§);\n}\n", _DATA, ")", 8000),
    Shape("Quoted URL", "a.css", 'a {\n  src: url("data:a;base64,§");\n}\n', _DATA, '"', 8000),
    Shape("Rules", "a.css", "@media print {\n§}\n", "  .a№ {\n    top: №px;\n  }\n", "}"),
    Shape("One line", "a.css", "§\n", ".a№{top:№px;left:0}", ";"),
    Shape("Table", "a.c", "struct row rows[] = {\n§};\n", '  {№, "a№", 0x1f},\n', ","),
    Shape("`switch`", "a.c", "void f() {\n  switch (a) {\n§  }\n}\n", "  case №: g(a);\n", ";"),
    Shape("Hash", "a.rb", "ROWS = {\n§}\n", '  "a№" => [№, :b],\n', "]"),
    Shape("Methods", "a.rb", "class A\n§end\n", "  def a№(b)\n    b + №\n  end\n", "end"),
    Shape("Lock file", ".terraform.lock.hcl", "§", _PROVIDER, "]", 500),
    Shape("Map", "a.tf", "locals {\n  rows = {\n§  }\n}\n", '    a№ = "b№"\n', '"'),
    Shape("Table", "a.lua", "return {\n§}\n", '  { id = №, name = "a№" },\n', ","),
    Shape("Functions", "a.lua", "§", "function M.a№(b)\n  return b + №\nend\n", "end"),
    Shape("Array", "a.php", "<?php\nreturn [\n§];\n", "    'a№' => 'b №',\n", ","),
    Shape("Methods", "a.php", "<?php\nclass A {\n§}\n", "  function a№() { return №; }\n", "}"),
    Shape("Page", "a.php", "§", "<p><?php echo $rows[№]; ?></p>\n", "]"),
    Shape("Elements", "a.xml", "<a>\n§</a>\n", '  <b id="№">text</b>\n', "</b>"),
    Shape("Path", "a.svg", '<svg>\n  <path d="§"/>\n</svg>\n', "M1.5 2L№ 4 ", '"', 20000),
    Shape("Table", "a.py", "ROWS = {\n§}\n", '    "a№": (№, "b"),\n', ")"),
    Shape("`elif`", "a.py", "if a:\n    b()\n§", "elif a == №:\n    b()\n", ":", 90),
    Shape("One line", "a.py", "ROWS = [§]\n", "(№, 'a'), ", ")"),
    Shape("String", "a.py", 'DATA = "§"\nprint(DATA)\n', _DATA, '"', 8000),
    Shape("Table", "a.js", "export default [\n§];\n", '  { id: №, name: "a№" },\n', ","),
    Shape("Constants", "a.js", "§", "export const a№ = f(№);\n", ")"),
    Shape("Chain", "a.js", "const a = b\n§;\n", "  .c(№)\n", ")"),
    Shape("String", "a.js", 'const a = "§";\nf(a);\n', _DATA, '"', 8000),
    Shape("Elements", "a.tsx", "const a = (\n  <ul>\n§  </ul>\n);\n", "    <li>№</li>\n", "</li>"),
    Shape("Members", "a.ts", "interface A {\n§}\n", "  a№: Array<string>;\n", ">"),
    Shape("Enum", "A.java", "enum A {\n§}\n", '  A№("a", №),\n', ","),
    Shape("Map", "a.go", "package a\n\nvar b = map[int]C{\n§}\n", '\t№: {"d", 1},\n', ","),
    Shape("`match`", "a.rs", "fn f() {\n  match a {\n§  }\n}\n", "    № => g(1),\n", ","),
    Shape("One line", "a.json", '[§{"a": 0}]\n', '{"a": №, "b": [1, 2]}, ', "}"),
    Shape("String", "a.json", '{\n  "a": "§"\n}\n', _DATA, '"', 8000),
    Shape("Array", "a.toml", "a = [\n§]\n", '  { b = №, c = "d" },\n', ","),
    Shape("Mapping", "a.yaml", "a:\n§", '  b№:\n    c: "d"\n', '"'),
    Shape("Front matter", "a.md", "---\n§---\nText.\n", "a№: [b, c]\n", "]"),
]  # fmt: skip


def _shown(cost: Cost) -> str:
    return f"{shown(cost.seconds)}, {cost.megabytes:.0f} MB"


def _outcome(path: Path, options: list[str]) -> str:
    command = [TIDYHOOK, *options, "--output-format", "json", path]
    files = json.loads(subprocess.run(command, capture_output=True).stdout)["files"]
    if not files or files[0]["status"] != "broken":
        return files[0]["status"] if files else "passed"
    return "repair" if files[0]["errors"][0]["repairs"] else "error"


def _row(shape: Shape, folder: Path) -> list[str]:
    options = ["--config", str(write_all(folder, {"tidyhook.toml": _SETTINGS})[0])]
    costs, outcomes = [], []
    for scale, broken in (1, False), (10, False), (1, True), (10, True):
        [path] = write_all(folder, {shape.file: shape.text(scale, broken=broken)})
        outcomes.append(_outcome(path, options) if scale == 1 or not broken else "")
        costs.append(cost_of([TIDYHOOK, *options, path]))
    assert outcomes[:2] == ["passed"] * 2, f"{shape.file}: {shape.name} is not valid"
    size = f"{path.stat().st_size / 1e6:.1f} MB"
    return [f"`{Path(shape.file).suffix}`: {shape.name}", size, *map(_shown, costs), outcomes[2]]


def main(wanted: list[str]) -> None:
    header = ["Shape", "Size at 10×", "Valid", "10×", "Broken", "10×", "Reported"]
    shapes = (s for s in SHAPES if any(w in f"{s.file} {s.name}" for w in wanted or [""]))
    with tempfile.TemporaryDirectory() as folder:
        print_table(header, (_row(shape, Path(folder)) for shape in shapes))


if __name__ == "__main__":
    main(sys.argv[1:])
