import pytest

from tidyhook import languages
from tidyhook.text.verdict.fault import Fault

RUST = languages.load("rust")


def in_function(statements: str) -> str:
    return f"fn f() {{\n    {statements}\n}}\n"


VALID = [
    "",
    '#!/usr/bin/env cargo\n---\n[dependencies]\na = "1"\n---\n#![no_std]\nfn main() {}',
    '[("a", 1), ("b", 2)]',
    "/* a /* nested */ comment */ use ::a::{self, b::*, c as _}; extern crate d as e;",
    '#[unsafe(no_mangle)] pub(in a::b) const unsafe extern "C" fn f<const N: usize = 1>() {}',
    'unsafe extern "C" { pub safe fn f(a: i32, ...); safe static X: u8; }',
    "struct A<'a, T: ?Sized + 'a = ()>(pub &'a T) where for<'b> T: Fn(&'b u8) -> u8 + Send;",
    "enum E { A = 1, B(u8), C { d: u8 }, } union U { a: u8 }",
    "trait T: A { type B<'a>: C where Self: 'a; const N: u8; async fn f(&mut self); fn g(u8); }",
    "impl<T> !Send for Vec<<T as A>::B> {} fn f() -> impl A<B = u8, C: D> + use<'a, T> {}",
    "macro_rules! m { ($($a:expr),* $(,)?) => { $crate::f(~ final 1px) }; } m!(a); m! {}",
    *map(
        in_function,
        [
            "let v: Vec<Vec<u8>>= a >> 1; v >>= 1; let w: A<B<u8> > = b << 2;",
            "let Some(x @ (1..=5 | 7..)) = y else { return };",
            "if let A { b, c: [d, e @ ..], .. } = f && g == (H { i }) {} else if a < b {}",
            "match x { -1 | b'a' if y => {} &&(ref a, _) => 1, <T>::N => 2 }",
            "'a: for _ in 0.. { break 'a; } 'b: { break 'b 1 };",
            "let f = async move |a: u8, _| -> u8 { a }; g(|| a == b, &raw const c, &mut ..);",
            "|| -> Option<()> { a? }();",
            "x.0.1.await?.collect::<Vec<_>>()[..=2] as *const u8",
            "match a { _ => b }.c(); A { b: 1, ..c }; (a, _) = [const { 1 }; 2];",
            'f(r##"a"#b"##, c"a", "a\n\\u{1F600}\\\n", \'\\\'\', 1., 1.e(), 0xFFu8, 1e3_f32);',
            "let async = try!(r#type); let union = dyn;",
        ],
    ),
]
INVALID = [
    "struct A {};",
    "struct A { a: u8 b: u8 }",
    "struct A { type: u8 }",
    "let x = 1;\nfn f() {}",
    "fn f(a) {}",
    "fn f(a: &dyn A + B) -> {}",
    "m!(a)\nfn f() {}",
    "impl A { m!(a) }",
    "/* a /* nested */ fn f() {}",
    *map(
        in_function,
        [
            "let x = 1\n    let y = 2;",
            "m!(a)\n    let y = 2;",
            "m!(a, (b);",
            "let x = a == b == c;",
            "let x = a > > b;",
            "let type = 1;",
            "let a = A { b: 1, true };",
            "if a == B { c: 1 } {}",
            "match a { 0 -> 1 }",
            "match a { 0 => 1 _ => 2 }",
            "x.0.();",
            'let s = "\\d";',
            "let s = 'ab';",
        ],
    ),
]


@pytest.mark.parametrize("text", VALID)
def test_valid(text: str) -> None:
    assert RUST.parse(text).parses
    assert RUST.fault(text) is None


@pytest.mark.parametrize("text", INVALID)
def test_invalid(text: str) -> None:
    assert RUST.fault(text) is not None


@pytest.mark.parametrize(
    ("operand", "rest"), [("unsafe { a() }", " as u8"), ("if a { 1 } else { 2 }", " + b * c")]
)
def test_a_block_that_begins_a_statement_is_no_operand(operand: str, rest: str) -> None:
    assert RUST.flaws(in_function(operand + rest)) or RUST.fault(in_function(operand + rest))
    for valid in f"({operand}){rest}", f"let d = {operand}{rest};", f"d + {operand}{rest}":
        assert not RUST.flaws(in_function(valid))


def test_ordinary_code_needs_no_grammar() -> None:
    assert RUST.looks_valid("m!(a);\nimpl A { m![b]; }\n" + in_function('m!("\\n");\n    m!(c)'))


@pytest.mark.parametrize("opener", ["/* ", '\\"', 'r#" '])
def test_many_open_tokens_are_lexed_in_linear_time(opener: str) -> None:
    assert not RUST.parse(opener * 100_000).parses


def test_unstable_syntax_that_the_grammar_lacks_is_a_dialect() -> None:
    fault = Fault(0, "")
    assert "postfix_match" in RUST.dialect("#![feature(never_type, postfix_match)]", fault).reason
    assert RUST.dialect("#![feature(never_type)]", fault) is None
