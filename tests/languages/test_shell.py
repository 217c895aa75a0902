"""The verdict on shell scripts, by the checker and by the grammar, which must agree."""

import subprocess
import sys

import pytest

import tidyhook
from tidyhook import languages
from tidyhook.repair import Options, find_errors
from tidyhook.results import apply_repairs
from tidyhook.text.verdict.flaws import Strict

SHELL, YAML = languages.load("shell"), languages.load("yaml")

VALID = [
    "",
    "echo if then } done ]] { a#b",
    "a=$(case $1 in (a|esac) b ;; *) c ;& d) ;;& esac)/e$(f)",
    "case a in esac",
    "case a\nin\nif) b\nesac",
    "cat <<A <<-'B' | wc\n( '\nA\n\t\"\n\tB\necho",
    "a=$(cat <<END\n)\nEND\n)",
    "a=$(cat <<END\nb\nEND)",
    "cat <<END\na\\\nEND\n(\nEND",
    "cat <<END\nbash only warns of this (",
    "a[(i + 1) % 2]=3 b+=(c [d e]=f # g\n h) i",
    "local -a a=(b c) d=()",
    "for ((i = 0; i < 3; i++)) { a; }",
    "for a do b; done; for a\nin do done\ndo b; done",
    "select a in b; do c; done",
    "((a); (b)); ((a = (1 << 2))); echo $((1 << 2)) $[a[1]]",
    "[[ ! ( a < b || -f $(c) ) &&\n d =~ ^(e| f)$|g && h == @(i|j) ]]",
    "if (a) then { (b) } fi",
    "while [[ a ]] do if b; then c; fi done >d",
    "function a { b; }; function c() (d); e-f ( )\n{ g; }",
    "time -p ! a |& time b; !(c); coproc d { e; }",
    "a 2>&1>b {c}<&- <<<d <(e) &>>f",
    r"""echo "${a:-"b }"}" $'\'' "$'" `a \`b\`` "$(a ")")" $$""",
    "if a; \\\nthen b &&\n\n c; fi",
    'echo "a\necho "$b"\nc"',
]
BROKEN = [
    "if a; then fi",
    "if a then b; fi",
    "{ a }",
    "a() b",
    "a &&",
    "a | | b",
    "a; ; b",
    "a & ; b",
    "a | ! b",
    "a >",
    "echo a (b)",
    "echo a=(b)",
    "a=(b; c)",
    "echo $(if a)",
    'echo "$(a"',
    "echo ${a",
    "echo $((1 + 2)",
    "echo 'a",
    "echo `a",
    "[[ a b ]]",
    "[[ -f ]]",
    "[[ a == b]]",
    "[[ a -o b ]]",
    "for ((a; b)); do c; done",
    "case a in b) c d) e ;; esac",
    "a;;",
    "(a) b",
    "if a; then cat <<END\n END\nfi",
]


@pytest.mark.parametrize("text", VALID)
def test_odd_scripts_are_valid(text):
    assert SHELL.fault(text) is None
    assert SHELL.fault(text.replace("\n", "\r\n")) is None
    assert SHELL.parse(text + "\n").parses


@pytest.mark.parametrize("text", BROKEN)
def test_broken_scripts_are_not(text):
    assert SHELL.fault(text) is not None
    assert not SHELL.parse(text + "\n").parses


@pytest.mark.parametrize(
    "text",
    ['echo "${1:-it\'s}"', "say() printf x", "select() { a; }", "a[ b", "echo $'\\' $[", "[[ a b"],
)
def test_a_script_for_sh_may_have_what_only_dash_reads(text):
    assert tidyhook.check(f"#!/usr/bin/env sh\n{text}\n", "shell", strict=True) == ()
    assert SHELL.fault(f"#!/bin/bash\n{text}\n")


@pytest.mark.parametrize(
    "text",
    [
        "a=(b c)",
        "function a { b; }",
        "a-b() { c; }",
        "exit() { a; }",
        "for ((;;)); do a; done",
        "for a in b; { c; }",
        "a <<<b",
        "a <(b)",
        "a |& b",
        "case a in b) c ;& esac",
        "ls @(a|b)",
        "[[ a =~ (b) ]]",
        "echo $((a) | b)",
        "! ! a",
    ],
)
def test_under_strict_a_script_for_sh_must_suit_dash(text):
    script = f"#!/bin/sh\n{text}\n"
    assert tidyhook.check(script, "shell") == ()
    assert "dash refuses" in tidyhook.check(script, "shell", strict=True)[0].message
    for start in ("#!/bin/bash", '#!/bin/sh\n[ -n "$BASH" ] || exec bash "$0"'):
        assert tidyhook.check(f"{start}\n{text}\n", "shell", strict=True) == ()


def test_an_open_block_is_named():
    assert "'while' of line 2" in SHELL.fault("a\nwhile b; do\n  c\n").message


def test_a_missing_quote_is_shown_on_its_own_line():
    [error] = tidyhook.check('echo "Copying\ncp -r a b\necho "Done (at last)"\n', "shell")
    assert (error.line, error.message) == (1, "unterminated string")


@pytest.mark.parametrize("opener", ["$(", "{ ", "( "])
def test_endless_nesting_gets_a_reason(opener):
    assert "nest" in SHELL.fault(opener * 100_000).reason


@pytest.mark.parametrize(
    ("broken", "meant"),
    [
        ("if [[ a -o b ]]; then c; fi\n", "if [[ a || b ]]; then c; fi\n"),
        ("make >log 2>&\n", "make >log 2>&1\n"),
        ("if [ a ];; then b; fi\n", "if [ a ]; then b; fi\n"),
        ("if [ a ] && { b ]; then c; fi\n", "if [ a ] && [ b ]; then c; fi\n"),
        ("if a; then\n  b\nfiC=1\n", "if a; then\n  b\nfi\nC=1\n"),
        ("if a; then\n  b\nif c; then\n  d\nfi\n", "if a; then\n  b\nelif c; then\n  d\nfi\n"),
        ("if a; then\nb\nc\n", "if a; then\nb\nc\nfi\n"),
        ("a\nif [ ]\nb\n", "a\nb\n"),
        ("a=${cat b | c\n", "a=$(cat b | c)\n"),
        (
            "echo a\nfor b in c; do\n  d\ndoneecho e\n",
            "echo a\nfor b in c; do\n  d\ndone\necho e\n",
        ),
        ("a=${cat b)\n", "a=$(cat b)\n"),
        ("rm a(1).txt b\n", 'rm "a(1).txt" b\n'),
        ("echo -n Wait (please) >log\n", 'echo -n "Wait (please)" >log\n'),
        ("(cd a; b\nc\n", "(cd a; b)\nc\n"),
        ("echo Wait (please)\n", 'echo "Wait (please)"\n'),
    ],
)
def test_a_slip_of_the_shell_has_its_repair_on_offer(broken, meant):
    [error] = tidyhook.check(broken, "shell")
    assert meant in [apply_repairs(broken, [repair]) for repair in error.repairs]


@pytest.mark.parametrize("line", ["find .", "file=1", "fiNumber=1; echo $fiNumber"])
def test_a_word_that_only_begins_like_a_closer_stays_whole(line):
    broken = f"if a; then\n  b\n{line}\n"
    [error] = tidyhook.check(broken, "shell")
    assert all(line in apply_repairs(broken, [repair]) for repair in error.repairs)


@pytest.mark.parametrize(
    ("head", "lost", "tail", "is_vouched"),
    [
        ('set -e\ncp "$a $b', '"', " c\nls\n", True),
        ("set -e\nif a; then\nb\n", "fi\n", "c\nd\n", True),
        ("set -e\nif a; then\n", "  rm b\n", "fi\nc\n", False),
    ],
)
def test_the_last_commit_vouches_for_syntax_and_not_for_commands(head, lost, tail, is_vouched):
    broken, whole = head + tail, head + lost + tail

    [error] = find_errors(broken, SHELL, Options(budget=60, committed=whole))
    first = error.repairs[0]
    assert (first.applicable and apply_repairs(broken, [first]) == whole) == is_vouched


def test_binary_data_may_follow_an_exit(write, command):
    write("setup.sh", b'#!/bin/sh\ntail -n +4 "$0" | tar xz\nexit\n\x1f\x8b\x08\x00)\xff\'(')
    assert command("setup.sh").status == 0


def test_a_valid_script_loads_nothing_heavy():
    code = (
        "import sys; from tidyhook import languages; from tidyhook.languages import verdict;"
        "verdict.rejection('a | b', languages.load('shell'));"
        "assert not {'numpy', 'llvmlite', 'rich', 'tomli'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True)


@pytest.mark.parametrize(
    ("job", "count"),
    [
        ("runs-on: [self-hosted, linux]", 1),
        ("runs-on: self-hosted", 0),
        ("runs-on: '${{ inputs.linux }}'", 0),
        ("runs-on: any, container: debian", 1),
        ("runs-on: windows-latest, defaults: {run: {shell: 'bash -l {0}'}}", 1),
        ("runs-on: ubuntu-latest, defaults: {run: {shell: pwsh}}", 0),
        ("runs-on: any, container: {image: 'node:${{ matrix.node }}'}", 1),
        ("runs-on: any, container: '${{ matrix.image }}'", 0),
        ("runs-on: any, container: {image: ''}", 0),
        ("runs-on: any, container: null", 0),
        ("defaults: {run: {shell: '/bin/bash --noprofile -eo pipefail {0}'}}", 1),
        ("defaults: {run: {shell: 'bash -lc \"python {0}\"'}}", 0),
        ("defaults: {run: {shell: 'bash in-docker.sh {0}'}}", 0),
    ],
)
def test_a_step_is_checked_only_if_its_shell_is_known(job, count):
    text = f"on: push\njobs:\n  a: {{{job}, steps: [{{run: make}}]}}\n"
    assert len(YAML.regions(text, Strict("ci.yml"))) == count
    assert not YAML.regions(text)


@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("head", "lost", "tail"),
    [
        ("|\n\n      if a; then\n        b\n", "      fi\n", "      c\n"),
        ("|\n      # note\n      for a in b", ";", " do\n        c\n      done\n"),
        (">\n      if [ a ]", ";", "\n      then b; fi\n"),
        ("|\n      a\n      b ${{ c }", "}", "\n"),
    ],
)
def test_a_step_is_repaired_whatever_the_line_ends(mark, line_end, head, lost, tail):
    start = f"{mark}runs:\n  using: composite\n  steps:\n  - shell: bash\n    run: {head}"
    broken, whole = ((start + part + tail).replace("\n", line_end) for part in ("", lost))
    assert tidyhook.check(whole, "yaml", strict=True) == ()
    assert tidyhook.fix(broken, "yaml", strict=True, budget=60) == whole
