"""The examples in the manual do what it says."""

import re
import shlex
from pathlib import Path

ROOT = Path(__file__).parents[2]


def blocks(page, kind):
    return re.findall(rf"```{kind}\n(.*?)```", (ROOT / "docs" / page).read_text("utf-8"), re.S)


def test_the_way_from_a_grammar_to_a_repair(write, command):
    page = "own-languages.md"
    write("tools/flags.ebnf", *blocks(page, "ebnf"))
    write("tidyhook.toml", *blocks(page, "toml"))
    broken = write("shop.flags", *blocks(page, "text"))
    assert "insert ','" in command("--fix").out
    assert '["NZ", "AU"]' in broken.read_text()
    for line in "".join(blocks(page, "sh")).replace("*.flags", "shop.flags").splitlines():
        assert command(*shlex.split(line)[1:]).status == 0, line


def test_the_tidy_example_passes_its_samples(write, command):
    write("g.tidy", *blocks("grammars.md", "text"))
    assert command("grammar", "check", "g.tidy").out.endswith("2 samples: no errors.\n")
