import pytest

from tidyhook import languages

JAVA = languages.load("java")


def in_method(statements: str) -> str:
    return f"class A {{\n  void f() {{\n    {statements}\n  }}\n}}\n"


VALID = [
    "",
    "@Deprecated package a.b;",
    "import static a.B.*; import module java.base;; class A {};",
    "open module a.b { requires transitive c; exports a to b, c; provides a.B with a.C; uses D; }",
    'String greeting = "hi";\nvoid main() { IO.println(greeting); }',
    "sealed interface S<T extends A & B> permits P, Q { int N = 1; default void f() {} }",
    "non-sealed class P implements S { static {} {} <T> P(T... all) throws E { f(); super(); } }",
    "record R<T>(@A int x, T... rest) implements S { R { check(x); } }",
    "enum E { A, @B C(1) { void f() {} },; E() {} }",
    '@interface N { String[] value() default {"a", "b",}; }',
    "class A { void f(@B A this, int[] a[]) {} java.util.@B List<? super int @C []> x; }",
    "class A { int record, to, with, open, module, when, sealed, $x, \\u0041, größe; }",
    *map(
        in_method,
        [
            "Map<A, List<Set<B>>> m = new HashMap<>(); List<List<A> > n;",
            "x = a >> 1 >>> 2; x >>= 1; x >>>= 2; b = a >= c;",
            "x = switch (s) { case B(int w, _) when w > 0 -> w; };",
            "x = switch (s) { case null, default -> { yield 0; } };",
            "switch (s) { case A, B: f(); default: }",
            "if (o instanceof final Shapes.Box<?> b && !(p instanceof Pair(var l, A _))) return;",
            "r = (Runnable & S) () -> {}; g = (a, b) -> c ? d : e -> e; h = (var a) -> a;",
            "f(int[]::new, List<A>::size, super::f, A.this::<B>g, int[].class, void.class);",
            "a.new B<>() {}; A.super.f(); this.<T>f(); new int[1][].clone(); (a)++; (a) = 1;",
            "try (a; var b = c;) {} try {} catch (final A | B _) {} finally {}",
            "outer: for (int i = 0, j[] = {}; ; i++, --j) for (var x : y) continue outer;",
            "record R() {} enum E {} final class L {} Thread.yield();",
            "f(0x1.8p1, 1_000L, 0b1, 017, 09.5, 1e3f, .5, 1., '\\'', '\\u0041', '\\177');",
            's = """\n  a "b" \\\n  c\\s""";',
        ],
    ),
]
INVALID = [
    "class A {};\nimport a.B;",
    "import a;",
    "pakage a;\nclass A {}",
    "package a;\nclass A {}\nvoid main() {}",
    "class A {}\nvoid f() {}",
    "class A { public private int x; }",
    "class A { void x; }",
    "class A { void f(int class) {} }",
    "class A { /* open }",
    *map(
        in_method,
        [
            "int x = 1",
            "x;",
            "a + b;",
            "Break;",
            "else x = 1;",
            "try { f(); }",
            "if (a) int x = 1;",
            "private int x = 1;",
            "x = a > > b;",
            "List<List<A> x = y;",
            "f(a, b,);",
            "x = new int[2]{1, 2};",
            's = "a\n  b";',
            's = "\\d";',
            "c = 'ab';",
            "x = 09;",
        ],
    ),
]


@pytest.mark.parametrize("text", VALID)
def test_valid(text: str) -> None:
    assert JAVA.parse(text).parses
    assert JAVA.fault(text) is None


@pytest.mark.parametrize("text", INVALID)
def test_invalid(text: str) -> None:
    assert JAVA.fault(text) is not None


def test_ordinary_code_needs_no_grammar() -> None:
    assert JAVA.looks_valid(in_method("x = switch (a) { default -> b; }; f(\"\\n\", '\\\\');"))


@pytest.mark.parametrize(
    ("statement", "message"),
    [
        ('s = "a;', "unterminated string"),
        ('s = "\\d";', "malformed string"),
        ("/* a", "unterminated comment"),
    ],
)
def test_malformed_tokens_are_named(statement: str, message: str) -> None:
    assert JAVA.parse(in_method(statement)).complaint() == message


@pytest.mark.parametrize("opener", ["/* ", '\\"'])
def test_many_open_tokens_are_lexed_in_linear_time(opener: str) -> None:
    assert not JAVA.parse(opener * 100_000).parses
