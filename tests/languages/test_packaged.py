"""Languages from installed tree-sitter packages, from the settings to the repaired file."""

import ctypes
import sys
from pathlib import Path

import pytest

from tidyhook import languages
from tidyhook.languages.packaged import PackageLanguage, finding, table
from tidyhook.languages.packaged.finding import PackageError

for package in ("c", "elixir", "kotlin", "ruby", "sql"):
    pytest.importorskip(f"tree_sitter_{package}", reason="it is in the `dev` extra")

SETTINGS = """
[languages]
c = { tree-sitter = "c" }
kotlin = { tree-sitter = "kotlin" }
ruby = { tree-sitter = "ruby" }
elixir = { tree-sitter = "elixir", files = ["*.ex"] }
sql = { tree-sitter = "sql", files = ["*.sql"] }
"""
KOTLIN = """\
package shop

import kotlin.math.max

data class Item(val name: String, val value: Int)

class Cart(private val items: List<Item>) {
    val home = "https://example.org"

    fun total(): Int {
        val sum = items.sumOf { it.value }
        if (sum > 100) {
            println("größer: ${max(sum, 0)}")
        }
        return max(sum, 0)
    }

    fun names() = listOf("a", "b")
}
"""
RUBY = """\
class Cart
  def total(items)
    return 0 if items.empty?

    items.each do |item|
      puts format("%s", item.name)
    end
    @sum = items.sum(&:price)
  end

  def help
    <<~TEXT
      it's (not code
    TEXT
  end

  def span
    @range.end
  end
end
"""
C = """\
#include <stdio.h>
#define TWICE(x) \\
    ((x) * 2)

static int total(const int *items, int count) {
    int sum = 0;
    for (int i = 0; i < count; i++) {
        sum += items[i];
    }
    printf("%d\\n", sum);
    return sum;
}
"""
ELIXIR = """\
defmodule Cart do
  def total(items) do
    prices = Enum.map(items, fn item -> item.price end)
    Enum.sum(prices)
  end

  def names, do: ["a", "b"]
end
"""
SQL = """\
SELECT name
     , price
     , CASE WHEN price > 10 THEN 1 ELSE 0 END
     , COUNT(id) AS sold
     , MAX(day) AS last
FROM items
WHERE kind IN ('a', 'b');
"""
RANKED_TOO_LOW = pytest.mark.xfail(reason="the general model prefers another", strict=True)
VALID = {"kt": KOTLIN, "rb": RUBY, "c": C, "ex": ELIXIR, "sql": SQL}
WITH_MACRO = C.replace("    return sum;", "    LIST_EACH(item, items) {\n    }\n    return sum;")


@pytest.fixture(autouse=True)
def settings(write):
    write("tidyhook.toml", SETTINGS)


@pytest.fixture
def commit(git, write):
    def commit(name, text):
        write(name, text)
        git("add", ".")
        git("commit", "--quiet", "-m", "a")

    return commit


@pytest.mark.parametrize("suffix", VALID)
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_a_valid_file_passes(write, command, suffix, line_end):
    write(f"a.{suffix}", VALID[suffix].replace("\n", line_end).rstrip())
    run = command("--output-format", "json", f"a.{suffix}")
    assert (run.status, run.files, '"checked": 1' in run.out) == (0, {}, True)


@pytest.mark.parametrize(
    ("suffix", "right", "wrong"),
    [
        ("kt", "return max(sum, 0)", "return max(sum, 0"),
        ("kt", '"a", "b"', '"a" "b"'),
        ("kt", "String, val", "String val"),
        ("kt", '.org"', ".org"),
        ("kt", '0)}")\n        }\n', '0)}")\n'),
        ("rb", "item.name)", "item.name"),
        ("rb", "item.name)\n    end\n", "item.name)\n"),
        pytest.param(
            "rb",
            "each do |item|",
            "each |item|",
            marks=pytest.mark.xfail(reason="the general model ranks every block's word alike"),
        ),
        ("rb", "    TEXT\n", ""),
        ("rb", "    TEXT\n  end\n", "    TEXT\n"),
        ("c", "sum = 0;", "sum = 0"),
        ("c", '\\n", sum);', '\\n", sum;'),
        ("c", "items[i];\n    }\n", "items[i];\n"),
        ("ex", "sum(prices)", "sum(prices"),
        ("ex", '"a", "b"', '"a" "b"'),
        ("ex", "    Enum.sum(prices)\n  end\n", "    Enum.sum(prices)\n"),
        ("sql", "'a', 'b')", "'a', 'b'"),
        ("sql", "     , MAX", "     MAX"),
        pytest.param("sql", "ELSE 0 END", "ELSE 0", marks=RANKED_TOO_LOW),
    ],
)
def test_the_first_repair_undoes_a_slip(write, command, suffix, right, wrong):
    assert right in VALID[suffix]
    path = write(f"a.{suffix}", VALID[suffix].replace(right, wrong))
    assert command("--fix", "--unsafe-fixes", "--budget", "60").status == 0
    assert path.read_text("utf-8") == VALID[suffix]


def test_two_errors_get_a_repair_each(write, command):
    path = write("a.c", C.replace("sum = 0;", "sum = 0").replace("sum);", "sum)"))
    assert command("--fix", "--unsafe-fixes", "--budget", "60").status == 0
    assert path.read_text() == C


def test_every_suggestion_parses(write, command):
    text = KOTLIN.replace("return max(sum, 0)", "return max(sum, 0")
    write("a.kt", text)
    [error] = command("--output-format", "json", "--top", "8").files["a.kt"]["errors"]
    assert len(error["repairs"]) > 1
    for repair in error["repairs"]:
        patched = text
        for edit in reversed(repair["edits"]):
            patched = patched[: edit["start"]] + edit["text"] + patched[edit["end"] :]
        assert PackageLanguage("kotlin", "kotlin").fault(patched) is None


def test_a_stray_end_is_found_though_the_parser_takes_it_for_a_name(write, command):
    write("a.rb", RUBY + "end\n")
    assert command("--budget", "0").status == 1


@pytest.mark.parametrize(
    ("name", "text", "status"),
    [
        ("a.kt", "val a = f(${b})\nval c = g(${d})\n", "broken"),
        ("a.sql", "{% if a %}\nSELECT {{ b }} FROM {{ c }};\n{% endif %}\n", "skipped"),
    ],
)
def test_only_tags_without_a_dollar_make_a_template(write, command, name, text, status):
    write(name, text)
    assert command("--output-format", "json", "--budget", "0").files[name]["status"] == status


def test_without_history_every_error_counts_and_the_judge_is_named(write, command):
    path = write("a.c", WITH_MACRO)
    run = command("--fix", "--unsafe-fixes", "--output-format", "json")
    [error] = run.files["a.c"]["errors"]
    assert (run.status, "tree-sitter is the judge" in error["message"]) == (1, True)
    assert any("LIST_EACH may be a macro" in repair["reason"] for repair in error["repairs"])
    assert path.read_text() == WITH_MACRO


@pytest.mark.parametrize(
    "edited",
    [
        WITH_MACRO,
        "int first;\n\n" + WITH_MACRO,
        WITH_MACRO.replace("(item, items)", "(each, items)"),
        WITH_MACRO.replace("    int sum = 0;", "    int sum = 0;\n    LIST_EACH(a, b) {\n    }"),
    ],
)
def test_an_error_that_the_last_commit_had_is_passed_over(commit, write, command, edited):
    commit("a.c", WITH_MACRO)
    write("a.c", edited)
    assert command().status == 0


@pytest.mark.parametrize(("right", "wrong"), [("sum = 0;", "sum = 0"), ("n sum;", "n sum);")])
def test_a_new_error_is_repaired_beside_an_old_one(commit, write, command, right, wrong):
    commit("a.c", WITH_MACRO)
    path = write("a.c", WITH_MACRO.replace(right, wrong))
    run = command("--fix", "--output-format", "json", "--budget", "60")
    assert (run.status, len(run.files["a.c"]["errors"])) == (0, 1)
    assert path.read_text() == WITH_MACRO


def test_the_base_tells_which_errors_are_new(commit, git, command):
    commit("a.c", WITH_MACRO)
    git("branch", "base")
    commit("a.c", WITH_MACRO.replace("sum = 0;", "sum = 0"))
    assert command().status == 0
    [error] = command("--changed-since", "base", "--output-format", "json").files["a.c"]["errors"]
    assert error["repairs"][0]["title"] == "insert ';'"


def test_nothing_is_written_unless_the_file_then_parses(write, command):
    text = WITH_MACRO.replace("sum = 0;", "sum = 0")
    path = write("a.c", text)
    assert (command("--fix").status, path.read_text()) == (1, text)


def test_a_clean_check_recovers_no_grammar(write, python):
    write("a.kt", KOTLIN)
    run = python("-X", "importtime", "-m", "tidyhook", "a.kt")
    assert (run.status, "numpy" in run.err, "packaged.table" in run.err) == (0, False, False)


def test_a_package_wins_over_a_built_in_language(write, command):
    write("tidyhook.toml", '[languages.json]\ntree-sitter = "ruby"\nfiles = ["*.json"]\n')
    write("a.json", RUBY)
    assert command().status == 0


@pytest.mark.parametrize(
    ("table", "complaint"),
    [
        ('tree-sitter = "nosuch"', "pip install tree-sitter-nosuch"),
        ('tree-sitter = "../os"', "install tree-sitter-NAME"),
        ('tree-sitter = "os.path"', "names no package"),
        ('tree-sitter = "tree-sitter-c"', "give only the NAME"),
        ("tree-sitter = 1", "must be a name"),
        ('tree-sitter = "php:html"', "it has 'php:only', 'php:php'"),
        ('tree-sitter = "ruby"\ngrammar = "g.ebnf"', "and not both"),
    ],
)
def test_a_wrong_package_gets_one_line(write, command, table, complaint):
    write("tidyhook.toml", f'[languages.mine]\nfiles = ["*.own"]\n{table}\n')
    write("a.own", "a\n")
    run = command()
    assert (run.status, run.err.count("\n"), complaint in run.err) == (2, 1, True), run.err


def test_files_are_needed_where_there_is_no_manifest(write, command):
    write("tidyhook.toml", '[languages.elixir]\ntree-sitter = "elixir"\n')
    assert "needs a name and 'files'" in command().err


def test_one_of_several_grammars_can_be_picked():
    assert finding.find("typescript:tsx").function == "tree_sitter_typescript.language_tsx"
    assert finding.find("typescript").function == "tree_sitter_typescript.language_typescript"


@pytest.mark.parametrize("source", ["", "def language(): return 5", "import nosuch"])
def test_a_package_that_is_no_grammar_is_refused(write, tmp_path, monkeypatch, source):
    (tmp_path / "site").mkdir()
    (tmp_path / "site/tree_sitter_hollow.py").write_text(source)
    monkeypatch.syspath_prepend(tmp_path / "site")
    with pytest.raises(PackageError, match=r"^tree-sitter-hollow .*: install "):
        finding.find("hollow")
    sys.modules.pop("tree_sitter_hollow", None)


@pytest.mark.parametrize("folder", [".", "lib"])
def test_nothing_is_imported_from_the_repository(write, command, monkeypatch, folder):
    module = write(f"{folder}/tree_sitter_planted.py", "open('ran', 'w')")
    monkeypatch.syspath_prepend(module.parent)
    write("tidyhook.toml", '[languages.mine]\nfiles = ["*.own"]\ntree-sitter = "planted"\n')
    marker = write("a.own", "a\n").with_name("ran")
    assert ("is not installed" in command().err, marker.exists()) == (True, False)


def test_an_unknown_abi_version_is_refused(monkeypatch):
    monkeypatch.setattr(finding, "ABI_VERSIONS", (98, 99))
    with pytest.raises(PackageError, match="install a newer tree-sitter-json"):
        finding.find.__wrapped__("json")


@pytest.mark.parametrize(
    ("field", "value"),
    [
        ("state_count", 1 << 20),
        ("token_count", 1 << 15),
        ("state_count", 3),
        ("symbol_names", 8),
        ("parse_actions", 1 << 46),
        ("small_parse_table", None),
        ("lex_fn", 8),
    ],
)
def test_a_table_that_is_out_of_bounds_is_not_read(monkeypatch, field, value):
    def damaged(address):
        header = table._Header.from_buffer_copy(
            ctypes.string_at(address, ctypes.sizeof(table._Header))
        )
        setattr(header, field, value)
        return header

    monkeypatch.setattr(table._Header, "from_address", damaged, raising=False)
    with pytest.raises(PackageError, match="out of bounds"):
        table.read_table(finding.find("json"))


@pytest.mark.parametrize(
    ("name", "text"), [("kotlin", KOTLIN), ("ruby", RUBY), ("c", C), ("elixir", ELIXIR)]
)
def test_the_recovered_grammar_reads_all_of_a_valid_file(name, text):
    parsed = PackageLanguage(name, name).parse(text)
    set_aside = [text[a:b] for a, b in parsed.scan.comments(0, len(text))]
    assert parsed.parses
    assert all(part.startswith(("#", "it's")) for part in set_aside)


def test_marks_and_pairs_are_inferred():
    elixir, sql = (PackageLanguage(name, name) for name in ("elixir", "sql"))
    assert elixir.manifest.pairs["block"] == {"do": "end", "fn": "end"}
    assert (elixir.manifest.line_comment, sql.manifest.line_comment) == ("#", "--")
    assert (elixir.lexer.ignores_case, sql.lexer.ignores_case) == (False, True)


def test_the_grammar_is_recovered_once(monkeypatch):
    terminals = PackageLanguage("c", "c").lexer.names
    monkeypatch.delattr(table, "read_table")
    assert PackageLanguage("c", "c").lexer.names == terminals


def test_manifests_are_short():
    paths = [*Path(languages.GRAMMARS, "packages").iterdir()]
    assert paths
    assert all(p.suffix == ".toml" and p.read_text().count("\n") <= 40 for p in paths)


def test_the_grammar_commands_take_a_package(write, command):
    write("tidyhook.toml", '[languages.mine]\ntree-sitter = "json"\nfiles = ["*.own"]\n')
    assert command("grammar", "check", "mine").status == 0
    assert "pair" in command("grammar", "parse", "tree-sitter-json", '{ "a" : 1 }').out
    repairs = command("grammar", "repair", "mine", "[ 1 , 2", "--max-edits", "1", "--top", "0")
    assert "[ 1 , 2 ]" in repairs.out.splitlines()
    assert "pip install" in command("grammar", "check", "tree-sitter-nosuch").err


def test_a_model_can_be_trained_and_used(write, command):
    write("a.c", C)
    write("b.c", WITH_MACRO)
    run = command("grammar", "train", "c", "a.c", "b.c", "--output", "c.npz")
    assert ("in 1 of 2 files" in run.out, "b.c" in run.err) == (True, True)
    write("tidyhook.toml", '[languages.c]\ntree-sitter = "c"\nmodel = "c.npz"\n')
    path = write("a.c", C.replace("sum = 0;", "sum = 0"))
    assert (command("--fix", "a.c").status, path.read_text()) == (0, C)
