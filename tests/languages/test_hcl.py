import pytest

import tidyhook
from tidyhook import languages

HCL = languages.load("hcl")

VALID = [
    "",
    'a {}\nb c "d" { e = 1 }',
    "a-b = c-d - 1e3",
    "for = { a = 1, for = 2\n if : 3, }",
    "a = (\n b\n ? c\n : d\n)",
    "a = f(\n b,\n c...\n)[\n 0\n].d.0.e[*].f.*.g",
    "a = {\n for k, v in b :\n k => v...\n if v\n}",
    "a = provider::b::c(1)",
    'a = "$${b} %%{c} $ % \\u00e9 ${"${d}"} ${\n e\n}"',
    'a = "%{~ if b ~}c%{ else }d%{ endif }%{ for e in f }${~ e ~}%{ endfor }"',
    'a = [<<A\n"\\q\n A b\nA\n, <<-B\n  ${ { c = 1 }.c }\n  B\n]\n',
    "a = (b[\n*\n])",
    "a = /*\n*/ 1 // b\n# c",
    "größe = 1",
]
INVALID = [
    "a",
    "a =\n1",
    "a = b\n.c",
    "a = (b)\n.c",
    "a = f\n(b)",
    "a = b +\nc",
    "a = 1 b = 2",
    "a = 1,",
    "a = 1 /*\n*/ b = 2",
    "a\n{\n}",
    "a { b = 1\n}",
    "a {\nb = 1 }",
    "a { b {} }",
    'a "${b}" {}',
    "a = { b = 1 c = 2 }",
    "a = { b = 1\n, c = 2 }",
    "a = { for = 1 }",
    "a = [1\n2]",
    'a = "b\nc"',
    'a = "\\q"',
    'a = "\\q${b}"',
    'a = "${}"',
    'a = "${b ~ }"',
    'a = "%{ if b }"',
    "a = <<A b\nA\n",
    "a = <<A\nb A\n",
    "a = 'b'",
    "a = 0x1f",
    "a =\xa01",
    "a = 1\f",
    "a = 1.2.3",
    "a = b::c",
    '{ "a": 1 }',
    "a = 1 /* open",
    "a = b[\n*]",
]


@pytest.mark.parametrize("text", VALID)
def test_valid(text: str) -> None:
    assert HCL.parse(text).parses
    assert not tidyhook.check(text, "hcl")
    assert not tidyhook.check(text.replace("\n", "\r\n"), "hcl")


@pytest.mark.parametrize("text", INVALID)
def test_invalid(text: str) -> None:
    assert HCL.fault(text) is not None
    assert HCL.fault(text.replace("\n", "\r\n")) is not None


def test_an_attribute_is_set_once_in_each_block() -> None:
    assert not HCL.flaws("a = { b = 1, b = 2 }\nc {\n a = 1\n}\nc {\n a = 1\n}\n")
    [flaw] = HCL.flaws("c {\n a = 1\n a = 2\n}\n")
    assert flaw.message == "duplicate attribute 'a': it is also on line 2"


def test_a_heredoc_at_the_end_needs_a_line_end() -> None:
    [error] = tidyhook.check("a = <<A\nb\nA", "hcl")
    assert error.message == "the last line of a heredoc needs a line end"
    assert not tidyhook.check("a = <<A\nb\nA\nc = d", "hcl")


@pytest.mark.parametrize(("block", "is_old"), [("listener", True), ("variable", False)])
def test_only_some_tools_read_the_first_version(block: str, is_old: bool) -> None:
    text = f'{block} "a" {{\n  b = 1,\n}}\n'
    assert bool(HCL.dialect(text, HCL.fault(text))) == is_old


@pytest.mark.parametrize(
    "text", ['/*\nmodule "a" {\n  b = 1\n}\n', 'module "a" {\n  b = 1\n    }\n  c = 2\n}\n']
)
def test_a_fix_brings_no_line_to_the_outermost_level(text: str) -> None:
    assert tidyhook.fix(text, "hcl") in (text, f"{text}*/\n", text.replace("    }\n", ""))


def test_ordinary_code_needs_no_grammar() -> None:
    text = 'a "b" {\n  # c\n  d = f([\n    "10.0.0.1/${e}",\n  ], {\n    g = <<A\nh\nA\n  })\n}\n'
    assert HCL.looks_valid(text)


@pytest.mark.parametrize("opener", ["/* ", '\\"', '"${', "<<A\n", "<<A\n${", '"${{', "'"])
def test_many_open_tokens_take_linear_time(opener: str) -> None:
    text = "a {}\nb = " + opener * 5000
    assert not HCL.parse(text).parses
    assert not HCL.dialect(text, HCL.fault(text))


def test_a_long_file_has_its_flaws_in_their_places():
    head = 'a   = "%s"\r\nb = <<END\r\n  ${c("d")}\r\nEND\r\n' % ("é" * 300_000)
    assert not tidyhook.check(head, "hcl")
    [error] = tidyhook.check(head + "  a = 1\r\n", "hcl")
    assert (error.line, error.column) == (5, 3)
    assert error.message == "duplicate attribute 'a': it is also on line 1"
