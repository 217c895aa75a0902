"""Draws docs/terminal.svg from a real run on the examples: `make picture`."""

import io
import shlex
import subprocess
import sys
from pathlib import Path

from rich.console import Console
from rich.terminal_theme import TerminalTheme
from rich.text import Text

DOCS = Path(__file__).parent
ARGUMENTS = ["--top", "1", "shop.py", "package.json"]
COLUMNS = 88
PALETTE = ["21262d", "ff7b72", "56d364", "e3b341", "79c0ff", "d2a8ff", "56d4dd", "e6edf3"]
# rich's own page loads a font from the web.
PAGE = """\
<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" xml:space="preserve">
<style>
text {{ font: {char_height}px "DejaVu Sans Mono", Menlo, Consolas, monospace; white-space: pre }}
{styles}
</style>
<defs>{lines}</defs>
{chrome}
<g transform="translate({terminal_x}, {terminal_y})">{matrix}</g>
</svg>
"""


def main() -> None:
    command = [sys.executable, "-m", "tidyhook", "--color=always", *ARGUMENTS]
    done = subprocess.run(command, cwd=DOCS.parent / "examples", stdout=subprocess.PIPE)
    if done.returncode != 1:
        sys.exit(f"tidyhook ended with status {done.returncode}, not with the examples' errors")
    console = Console(file=io.StringIO(), record=True, width=COLUMNS)
    console.print(Text(f"$ tidyhook {shlex.join(ARGUMENTS)}", "bold"))
    console.print(Text.from_ansi(done.stdout.decode().rstrip()))
    colors = [(red, green, blue) for red, green, blue in map(bytes.fromhex, PALETTE)]
    theme = TerminalTheme(colors[0], colors[-1], colors)
    picture = console.export_svg(
        title="", theme=theme, code_format=PAGE, unique_id="t", font_aspect_ratio=0.602
    )
    lines = filter(None, map(str.strip, picture.split("\n")))
    (DOCS / "terminal.svg").write_text("\n".join(lines) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
