import pytest

from tidyhook import languages

GO = languages.load("go")


def in_package(declarations: str) -> str:
    return f"package p\n\n{declarations}\n"


def in_function(statements: str) -> str:
    return in_package(f"func f() {{\n\t{statements}\n}}")


VALID = [
    "package p",
    *map(
        in_package,
        [
            'import (\n\t. "a"\n\t_ "b"; `c`)\nimport ()',
            "const (\n\ta, b T = iota, 1\n\tc, d\n)\nvar x, y = 1, 2",
            "type (\n\tA[T any] = B[T]\n\tC [N]int\n\tD[P *T,] struct{ *a.B; c, d int `t` }\n)",
            "type I interface {\n\t~int | []byte\n\tM(int, ...string) (n int, err error)\n}",
            "func (l *List[T]) Map[U any](f func(T) U) <-chan chan<- U",
            "func f(\n\ta, b int,\n\tc ...T,\n) {}",
            'var p = new("hi")',
        ],
    ),
    *map(
        in_function,
        [
            "if v := (T{}); v == f(T{1}) {\n\t} else if x {\n\t} else {\n\t}",
            "for _, x := range []T{{a: 1}, {}} {\n\t}\n\tfor range 3 {}\n\tfor ;; i++ {}",
            "switch y := x.(type) {\n\tcase nil, []int:\n\tdefault: g(y) }",
            "switch f(); {\n\tcase a > 1:\n\t\tfallthrough\n\tdefault:\n\t}",
            "select {\n\tcase v, ok := <-c:\n\tcase c <- 1:\n\tcase <-d:\n\t}",
            "x = a[1:2:3] + b[:] + F[int, []T](c...) + (*[2]int)(p)[0] + []byte(s)",
            "m := make(map[string][]func(), 1); *p++; <-c; x &^= ^y",
            "defer func() {}()\nend:",
            "x = a. // why\n\t\tb(0x1p-2, 0o7, 1_0i, 089.5, '\\'', `\n}`) +\n\t\tc",
            "x = [...]T{\n\t\t1, // one\n\t}",
        ],
    ),
]
INVALID = [
    "func f() {}\n",
    *map(
        in_package,
        [
            "x := 1",
            'var x int\nimport "a"',
            "func f(a int, b) {}",
            "func f(type string) {}",
            "func f()\n{\n}",
            "func f(\n\ta int\n) {}",
            "var x = []int{\n\t1,\n\t2 // two\n}",
        ],
    ),
    *map(
        in_function,
        [
            "g(a,\n\t\tb\n\t)",
            "if a {\n\t}\n\telse {\n\t}",
            "if a\n\t{\n\t}",
            "if a == T{} {\n\t}",
            "x := a\n\t\t.b()",
            "x := a\n\t\t&& b",
            "defer a.Close",
            "a.b, c := 1, 2",
            "switch a {\n\tcase 1:\n\t\treturn b\tcase 2:\n\t}",
            "x := a[1::3]",
            's := "\\d"',
            "s := 'ab'",
            "s := `open",
        ],
    ),
]


@pytest.mark.parametrize("text", VALID)
def test_valid(text: str) -> None:
    assert GO.parse(text).parses
    assert GO.fault(text) is None


@pytest.mark.parametrize("text", INVALID)
def test_invalid(text: str) -> None:
    assert GO.fault(text) is not None
    assert GO.fault(text.replace("\n", "\r\n")) is not None


@pytest.mark.parametrize(
    "header", ["if a := LITERAL; a.b", "for a := LITERAL; ;", "switch LITERAL"]
)
def test_a_literal_in_a_header_needs_parentheses(header: str) -> None:
    for literal, is_flawed in ("p.T{}", True), ("(p.T{})", False), ("[]T{}", False):
        text = in_function(header.replace("LITERAL", literal) + " {\n\t}")
        assert bool(GO.fault(text) or GO.flaws(text)) == is_flawed


def test_an_import_path_holds_no_space() -> None:
    assert GO.flaws(in_package('import "net/http "'))
    assert not GO.flaws(in_package('import "example.org/~a/b-c_d.v2+e@f"'))


def test_ordinary_code_needs_no_grammar() -> None:
    assert GO.looks_valid(in_function("x = T{\n\t\t`\n{a\n}`, // first\n\t}\n\t*p = '\\''"))


def test_only_some_line_ends_are_semicolons() -> None:
    tokens = GO.parse("a +\nb /*\n*/ c // d\n{\nreturn").tokens
    names = [GO.lexer.names[kind] for kind in tokens.kinds[:-1]]
    assert " ".join(names) == "NAME + NAME NEWLINE NAME NEWLINE { return NEWLINE"
    assert GO.continues("+", 0)
    assert not GO.continues("NAME", 1)


def test_an_empty_text_has_no_layout() -> None:
    assert len(GO.parse("").tokens) == 1


@pytest.mark.parametrize("opener", ["/* ", '\\"'])
def test_many_open_tokens_are_lexed_in_linear_time(opener: str) -> None:
    assert not GO.parse(opener * 100_000).parses
