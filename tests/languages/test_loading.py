"""What fits a grammar and still does not load. Each text stands beside a like one that does."""

import pytest

import tidyhook

PAIRS = {
    "python": [
        ("def f(a, a): pass", "def f(a, b): pass"),
        ("if a: break", "while a: break"),
        ("await a", "# %%\nawait a"),
        ("def f(): nonlocal a", "class A:\n  def f(s):\n    __a = 1\n    [__a := b for b in s]"),
        ("a = 1\nfrom __future__ import annotations", "from __future__ import annotations"),
        ("type A = int\nreturn", "type A = int\ndef f[T](): return"),
    ],
    "javascript": [
        ("let a; var a", "var a; var a"),
        ("let a; { var a }", "let a; { let a }"),
        ("const { a, b: [a] } = c", "const { a, b: [b] } = c"),
        ("function f(a) { let a }", "function f(a) { var a }"),
        ("(a, a) => 1", "function f(a, a) {}"),
        ("try {} catch (a) { let a }", "try {} catch (a) { var a }"),
        ("switch (a) { case 1: let b; case 2: let b }", "switch (a) { case 1: { let b } }"),
        ("switch (a) { default: default: }", "switch (a) { case 1: case 1: }"),
        ("export function f() {} function f() {}", "function f() {} function f() {}"),
        ("import a from 'a'; import { b as a } from 'b'", "import a from 'a'; import 'a'"),
        ("export default 1; export default 2", "export default 1; export const a = 2"),
        ("export const a = 1; export { a }", "export const a = 1; export { a as b }"),
        ("export { a }", "export { a } from 'a'"),
        ("class A { constructor() {} constructor() {} }", "class A { b() {} b() {} }"),
        ("class A { #b; #b }", "class A { get #b() {} set #b(c) {} }"),
        ("class A { b() { this.#c } }", "class A { b() { this.#c } #c }"),
        (
            "class A { constructor() { super() } }",
            "class A extends B { constructor() { super() } }",
        ),
        ("function f() { await a }", "await a"),
        ("export function f() { await (a) }", "function f() { await (a) }"),
        ("function f() { yield a }", "function f() { yield (a) }"),
        ("export {}; return", "return"),
        ("while (a) { () => { break } }", "while (a) { switch (b) { default: continue } }"),
        ("a: { continue a }", "a: { break a }"),
        ("export {}; with (a) {}", "with (a) {}"),
        ("'use strict'; 010", "010"),
        ("export const package = 1", "const package = 1"),
        ("/(a/", "/\\(a/"),
        ("a = 'b\n'", "a = 'b\\\n'"),
        ("a = <b /> <c>{d}", "a = <><b /> <c>{d}</c></>"),
    ],
    "typescript": [
        ("function f() {} function f() {}", "function f(a: 1): void; function f() {}"),
        ("type A = 1; type A = 2", "type A = 1; const A = 2"),
        ("type A = 1; interface A {}", "class A {} interface A {} namespace A {}"),
        ("enum A { b, b }", "enum A { b } enum A { c = 1 }"),
        ("interface A { b: 1; b: 1 }", "interface A { b(): 1; b(c: 1): 1 }"),
        ("class A { b = 1; b() {} }", "class A { b = 1; static b() {} }"),
        ("a = { b: 1, b: 2 }", "a = { get b() { return 1 }, set b(c) {} }"),
        ("import { A } from 'a'; import { A } from 'a'", "import { A } from 'a'; const A = 1"),
        ("const a: 1;", "declare const a: 1;"),
        ("let a; let a", "// @ts-nocheck\nlet a; let a"),
    ],
    "tsx": [
        ("<a b='' b='' />", "<a b='' {...c} />"),
        ("<a>{b, c}</a>", "<a>{(b, c)}</a>"),
        ("a = <T>(b: T) => b", "a = <T,>(b: T) => b"),
    ],
    "vue": [
        ("<script>a()", "<script>a()</script>"),
        (
            "<script setup>let a; let a</script>",
            "<script>let a</script><script setup>let a</script>",
        ),
    ],
    "svelte": [
        ("<script>export { a, a }</script>", "<script module>export { row }</script>"),
    ],
    "php": [
        ("<?php use A\\B; use C\\b;", "<?php use A\\B; use function C\\b;"),
        ("<?php use A\\B; class B {}", "<?php namespace A; use A\\B; class B {}"),
        (
            "<?php function f() {} function F() {}",
            "<?php if ($a) { function f() {} function f() {} }",
        ),
        ("<?php class A { function f() {} function F() {} }", "<?php class A { var $f; var $F; }"),
        ("<?php class A { const B = 1, B = 2; }", "<?php class A { const B = 1; var $B; }"),
        ("<?php class A { abstract function f(); }", "<?php trait A { abstract function f(); }"),
        ("<?php class A { function __get() {} }", "<?php class A { function __get($a) {} }"),
        ("<?php function f($a, $a) {}", "<?php function f($a, $A) {}"),
        ("<?php function f(int $a = 'b') {}", "<?php function f(float $a = 1, int $b = null) {}"),
        ("<?php function f(): void { return 1; }", "<?php function f(): void { return; }"),
        ("<?php function f() { self::g(); }", "<?php $f = function () { self::g(); };"),
        ("<?php while ($a) { break 2; }", "<?php while ($a) { while ($b) { break 2; } }"),
        ("<?php goto a;", "<?php goto a; a:"),
        ("<?php const int A = 1;", "<?php class B { const int A = 1; }"),
        ("<?php $this = 1;", "<?php $this->a = 1;"),
        ("<?php f(a: 1, 2);", "<?php f(2, a: 1);"),
        ("<?php $a ? 1 : $b ? 2 : 3;", "<?php $a ?: $b ?: 3;"),
        ("<?php f(); declare(strict_types=1);", "<?php declare(strict_types=1); f();"),
        ("<?php namespace \\A;", "<?php namespace\\A;"),
        ("<?php use A \\B;", "<?php use \\A\\B;"),
        ("<??php f();", "<?xml version='1.0'?><?php f();"),
    ],
    "lua": [
        ("goto a", "goto a ::a::"),
        ("::a:: ::a::", "do ::a:: end do ::a:: end"),
        ("goto a local b ::a:: f()", "do goto a local b ::a:: end"),
        ("function f() return ... end", "function f(...) return ... end"),
        ("local a <const> = 1 a = 2", "local a <const> = 1 local a a = 2"),
        ("local a\n" * 201, "local a\n" * 200),
        ("---\n-- a\n---\nb = = 1", "---\na: 1\n---\nb = {{ a }}"),
        ("if a == 1then end", "if a == 1 then end"),
    ],
    "go": [
        ("package a\n// b\npackage a", "// b\npackage a"),
        ('package a\nimport "b"\nimport "b"', 'package a\nimport _ "b"\nimport _ "b"'),
        ("package a\nfunc f() {}\nvar f int", "package a\nfunc init() {}\nfunc init() {}"),
        ("package a\nfunc (A) f()\nfunc (*A) f()", "package a\nfunc (A) f()\nfunc (B) f()"),
        ("package a\ntype A struct { *c.B; B int }", "package a\ntype A struct { _, _ int }"),
    ],
    "java": [
        ("import a.B;\n// c\npackage d;", "package d;\n// c\nimport a.B; import a.B;"),
        ("class A { void f() { import a.B; } }", "import a.B; class A { void f() {} }"),
        ("class A { int b; long b; }", "class A { int b; int b() {} }"),
        ("class A { void f(int b) {} int f(int c) {} }", "class A { A(int b) {} A(int[] b) {} }"),
    ],
    "rust": [
        ("use a::B; use a::{B, C};", "use a::B; use c::B;"),
        ("fn f() {} fn f() {}", "#[cfg(unix)] fn f() {} #[cfg(windows)] fn f() {}"),
        ("struct A { b: u8, b: u8 }", "struct A { b: u8 } fn b() {}"),
        ("impl A { struct B; }", "impl A { b!(); }"),
        ("use a;\n//! b\n", "//! a\n// b\n#![c]\n//! d\nuse a;"),
        ("/// a\n#![b]\nuse c;", "//! a\n#![b]\nuse c;"),
        ("fn f() { a\n/// b\n.c() }", "fn f() { a\n// b\n.c() }"),
        ("fn f() {}\n#[a]\n", "#[a]\nfn f() {}\n"),
        ("fn f() { a._() }", "fn f() { a._b() }"),
        ("crate use ::a;", "extern crate a;"),
        ("impl A<' b> {}", "impl A<'b> { const C: [char; 3] = [' ', '\\n', 'é']; }"),
        ("macro_rules! a { ($($b:tt))+) => {} }", "macro_rules! a { ($($b:tt),+) => {} }"),
        ("fn f() { $a }", "macro_rules! f { ($a:expr) => { $a } }"),
        ('const A: &str = "\\xe9";', 'const A: &[u8] = b"\\xe9";'),
    ],
}


@pytest.mark.parametrize(
    ("language", "refused", "loaded"),
    [(language, *pair) for language, pairs in PAIRS.items() for pair in pairs],
    ids=lambda text: text[:50],
)
def test_only_the_first_is_reported(language, refused, loaded):
    assert tidyhook.check(refused, language, budget=0)
    assert not tidyhook.check(loaded, language, budget=0)


def test_a_repair_is_held_back_if_the_file_would_still_not_load():
    text = "const a = 1;\nconst a = 2;\nrun(a;\n"
    repeat, slip = tidyhook.check(text, "javascript")
    assert (repeat.line, repeat.repairs[0].applicable) == (2, False)
    assert slip.repairs[0].reason.startswith("the file would still not parse")
    assert tidyhook.fix(text, "javascript") == text
    assert tidyhook.fix(text, "javascript", unsafe_fixes=True) == text.replace("(a;", "(a);")


@pytest.mark.parametrize(
    ("language", "text"),
    [
        ("javascript", "// @flow\nfunction f(a: ?B): C { g(a, 1)§; }\n"),
        ("json", '{"a": 1}\n{"a": 2}\n{"a": 3}§\n{"a": 4}\n'),
        ("lua", "--!strict\nlocal a: number = 1\nf(a)§\n"),
        ("php", "{{-- <?php old( --}}\n<?php f($a)§; ?>\n"),
        ("php", "<?php f(&$a);\ng($a)§;\n"),
        ("java", "class A { void f() { switch (a) { case B b && c -> g()§; } } }"),
        ("shell", '@test "a" {\n  run "b"§\n}\n'),
    ],
)
def test_a_dialect_explains_only_a_text_that_is_valid_in_it(language, text):
    """The broken one lacks the mark before the `§`."""
    head, tail = text.split("§")
    assert not tidyhook.check(head + tail, language, budget=0)
    assert tidyhook.check(head[:-1] + tail, language, budget=0)


def test_syntax_of_php_5_is_a_slip_beside_that_of_php_7():
    assert tidyhook.check("<?php f(&$a, $b ?? 1);", "php", budget=0)


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_a_repeat_names_the_line_that_the_first_is_on_in_the_file(end):
    text = "function f() {\n  g();\n\nlet a;\nlet a;\n".replace("\n", end)
    messages = [error.message for error in tidyhook.check(text, "javascript")]
    assert "duplicate name 'a': it is also on line 4" in messages


@pytest.mark.parametrize(
    ("language", "broken", "valid"),
    [
        ("javascript", "a = <b>< /></b>", "a = <b><></></b>"),
        ("tsx", "a = <Menu Bar.List />", "a = <MenuBar.List x:y-z />"),
        ("go", "package a\nvar count\n int\n", "package a\nvar count int\n"),
        ("go", 'package a\nimport ""\n', 'package a\nimport "b"\n'),
    ],
)
def test_what_tree_sitter_lets_through_is_reported(language, broken, valid):
    assert tidyhook.check(broken, language, budget=0)
    assert not tidyhook.check(valid, language, budget=0)
