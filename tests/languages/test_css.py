import pytest

from tidyhook import languages

CSS = languages.load("css")

VALID = [
    "",
    "<!-- a { top: 0 } -->",
    '@charset "utf-8"; @import url(a.css?b=1;2) layer(c) supports(display: grid); @layer a, b;',
    "a:hover, a::before, a:not(.b, [c='}' i]), li:nth-child(2n + 1 of .d), svg|a { color:red }",
    ".a { color: red; &:hover { top: 0 } > b { top: 0 } c:hover { top: 0 } }",
    ".a { @media print { top: 0 } }",
    ".a\\:b, .\\31 0, .é { content: '\\'\\\n'; top /* ; */ : 0 ! important;; }",
    ":root { --a: { b: c; d: e }; --b:; --c: [a] (b); }",
    "a { top: if(media(print): 0; else: 1px); width: calc((1px + 2%) * -1 / 3) }",
    "a { background: url( a\\'b.png ), URL(a\\).png), url(data:a;b,/*c) }",
    "@font-face { unicode-range:U+0-7F, u+4?? } @page :first { @top-left { content: 'a' } }",
    "@keyframes a { from { top: 0 } 50.5%, to { top: 1px } }",
    "@unknown a(b) [c] { d: e } a { @apply hover:w-1/2 bg-[#fff]!; }",
    "a { *zoom: 1; filter:progid:DXImageTransform.Microsoft.Alpha(Opacity=80) }",
    'a { content: "\\41\nb"; background: url(\\41\nb) }',
    "<!-- @import 'a'; --> a { #zoom: 1; +top: 0; --a: 1;; b { top: 0 }; }",
    "@media print { a { top: 0 }; } a { @media print { top: 0; b { top: 0 }; c { top: 0 } } }",
    "@scope (a) { top: 0; b { top: 0 } } @utility a { @media print { top: 0; b { top: 0 } } }",
]
INVALID = [
    "a { top: 0",
    "a { top: 0 } }",
    "a { top 0 }",
    "a { top:: 0 }",
    "a { top: 0 left: 0 }",
    "a { top: 0; !important }",
    "a { top: calc(1px; }",
    "a { top: calc(1px)); }",
    "a { top: calc(1px]; }",
    "a[b { top: 0 }",
    "a { content: 'b\n'; }",
    "a { background: url(b.png;\n top: f(0); }",
    "a { /* top: 0 }",
    "a { top: 0; */ left: 0 }",
    "a {{ top: 0 }}",
    "a { top: 0\n b { top: 0 } }",
    "@import 'a'\nb { top: 0 }",
    "a { top: 0 } b",
    "a { top: 0 };",
    "@import 'a';; b { top: 0 }",
    "top: 0; a { top: 0 }",
    "a { top: 0 } --b: 0",
    "@media print { a { top: 0 }; b { top: 0 } }",
    "@layer a { @supports (b: c) { top: 0; d { top: 0 } } }",
    "@ import 'a';",
    "a { : 0 }",
    "a { 1px: 0 }",
    "a { --b#c: 0 }",
    "a { 'top': 0 }",
    "a { b.c: 0 }",
    "a { content: '\\41\n\nb' }",
    "a { background: url(b\nc) }",
]


@pytest.mark.parametrize("text", VALID)
def test_valid(text):
    assert CSS.fault(text) is None
    assert CSS.fault(text.replace("\n", "\r\n")) is None
    assert CSS.parse(text).parses


@pytest.mark.parametrize("text", INVALID)
def test_invalid(text):
    assert CSS.fault(text)


def test_a_slip_in_a_file_for_a_preprocessor_is_no_dialect():
    text = "$gap: 4px;\n\na {\n  top $gap;\n}\n"
    assert not CSS.dialect(text, CSS.fault(text))


@pytest.mark.parametrize("text", ["a { size: *; top: 1 ^ 2 }", "// note\na ./**/ b { top: 0 }"])
def test_our_grammar_passes_over_hacks_that_the_verdict_accepts(text):
    assert CSS.fault(text) is None
    assert CSS.parse(text).parses


@pytest.mark.parametrize("address", ["a b", "a'b", "a(1)", "data:a,<?xml b?>", "a\x01"])
def test_an_address_that_needs_quotes_is_a_flaw(address):
    assert [flaw.offset for flaw in CSS.flaws(f"a {{ b: url({address}) }}")] == [11]
    assert not CSS.flaws(f'a {{ b: url("{address}") /* url({address}) */ }}')


def test_no_repair_makes_an_address_that_needs_quotes():
    judge = CSS.judge("a { b: url(c d); e: url(f g; }")
    assert judge("a { b: url(c d); e: url(f g); }")
    assert not judge("a { b: url(c d); e: url(f) g; }")


@pytest.mark.parametrize(
    "text",
    [
        "$a: 1; // it's\nb { c-#{$a}: url($a + 'd'); };",
        "@a: 1;\nb { .c(f(g(h(@a)))); &:extend(.d); e+: 1; }",
        "%ifdef A\nb {\n%else\nc {\n%endif\n  @d@: 0;\n}",
    ],
)
def test_a_preprocessor_explains_only_what_is_valid_in_it(text):
    assert CSS.dialect(text, CSS.fault(text)).fault is None
    broken = text + "\nz { top: 0 left: 0 }"
    assert CSS.dialect(broken, CSS.fault(broken)).fault.offset == broken.rindex(":")
