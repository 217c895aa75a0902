import random
import re

import numpy as np
import pytest

from tidyhook import languages
from tidyhook.text.lexing.scan import Scan
from tidyhook.text.splices import Splice, spliced

ALL = ("javascript", "typescript", "tsx")
WITH_JSX = ("javascript", "tsx")
TYPED = ("typescript", "tsx")


def cases(*groups):
    """A case for each language and line of a group. `⏎` stands for a line end."""
    return [
        (name, line.strip().replace("⏎", "\n"))
        for names, lines in groups
        for name in names
        for line in lines.strip().splitlines()
    ]


VALID = cases(
    (
        ALL,
        r"""
        #!/usr/bin/env node⏎run()
        import a, * as b from "m" with { type: "json" }; import defer * as c from "c"
        import { default as a, "x-y" as b } from "m"; export * as default from "m"
        export default async function* () { yield* a; yield⏎b }
        export default { a }
        export { a as "b" }; export var c
        using a = open(); await using b = open(); for (using c of d);
        for await (const [a, , { b = 1, ...c }] of d) e(); for (a.b in c); for (;;) {}
        @a.b(c) export class D extends (e, f) { @g static accessor #h = 1; static { i() } }
        class A { a⏎*b() {}⏎get⏎c() {}⏎static = 1⏎[d]; #e; f() { return #e in this } }
        ({ a, b: c.d, [e]: [f = 1] } = g); [a, ...b.c] = d; (a) = 1; super.a = 1
        a = { get, set: 1, async *b() {}, get c() {}, class: 2, 3: 4, ...d }
        a?.b?.[c]?.(d).e; a ?.5 : 1; a ??= (b || c) ?? d; (-a) ** -b
        new new A()(); new A; new a.b.C(d).e; new.target; import.meta.url; import("a").then(b)
        a = async (b, { c }, ...d) => ({}); e = async => async; f = () => {}⏎[1].map(f)
        a = b / c / d; e = /[/]\//g.test(f); g = h++ / 2; if (i) /j/.test(k); l.return / 2 / m
        if (a) /b/g⏎{}⏎/c/
        a = `b${c}d${`e${{ f }.f}`}` + g`\`$` + `${h ? `;` : "${"}`
        a = `${b`⏎  c`}`
        a = `"${b.replace(/"/g, '""')}"${c}`
        a >>= b >> c >>> d >= e; f>=g; h >>>= 1_000n + 0xFF + .5e-3
        a⏎++⏎b⏎if (c)⏎++d⏎else e⏎do f⏎while (g) h
        a = b⏎(c)⏎[d]⏎.e
        a: for (;;) { switch (b) { case 1: continue a⏎default: break } }
        function a() { return⏎b } try {} catch {} finally {}
        \u0061 = ünï + $_
        """,
    ),
    (
        WITH_JSX,
        """
        a = <b.C d-e="f\\" g:h='i' {...j} k=<l/> class>it's R & D {/* m */} {n}<></></b.C>
        a = <b c="one⏎two" // note⏎ d={e > f}>(g) http://h</b>
        a = b < c ? <d>{e.map((f) => <g key={`${f}`} />)}</d> : h
        a = <b>⏎<c>d</c>⏎<c>(e)</c>⏎</b>
        """,
    ),
    (
        TYPED,
        """
        import A, { type B } from "m"; import type c = require("c"); export type * as d from "d"
        export = a; export as namespace b; export default interface C {}
        let a: Map<string, Set<number>>= b, c!: D<E<F<G>>>; h<<I>(i: I) => I>()
        type A<in out T, const U extends V = W> = T extends [infer X extends Y, ...Z[]] ? X : never
        type A = { readonly [K in keyof T as `get${K}`]-?: T[K] } | typeof import("b").c<D>
        type A = abstract new (...b: C[]) => asserts this is D; type E = [f: G, h?: I, ...j: K]
        interface A extends B<C> { d: E⏎[f: string]: G⏎h(): I⏎is(j): K⏎extends?: L⏎new (): M }
        interface A { (b): C⏎<D>(e: D): F<G>⏎<D>(e: D): H⏎[Symbol.iterator](): I }
        abstract class A<B> extends C<B> implements D { abstract e?(): void; declare f: G }
        class A { constructor(@b() private readonly c?: D) {} e: F⏎[g]() {} h!: I; in!: J }
        declare module "a" { export const b: C; global { var d: E } } declare const f = 1
        namespace A.B { export const enum C { D = 1, "e" } } function f(this: G): g is H
        a = b! as C satisfies D; (e as any) = f!.g!; h!++; i = j as number < 1; k = [] as const
        a = b as C<D>⏎e = f<G>⏎const h = i⏎!j
        a = async <B,>(c: B): Promise<B> => c; d = e ? (f): G => f : h; i?.<J>(); new K<L>
        let type, of: number; type = module.exports; a = b⏎[c]()
        """,
    ),
    (("typescript",), "a = <B<C>>d; (<any>e).f = <const>[g]; h = <I>(i: I) => i"),
    (("tsx",), "a = <B<C<D>, E> f={g as H<I>} />; let j: <K>(k: K) => K = <L extends M>(l) => l"),
)

# tree-sitter accepts many of these.
INVALID = cases(
    (
        ALL,
        """
        a = { b: 1⏎c: 2 }
        a = { b, , c }
        a(b, , c)
        a(, b)
        a = () => {}()
        a = () => {} || b
        a(() => {} [b])
        a(b⏎c()
        a b
        const a;
        let { a };
        try {}
        if (a) {} else {} else {}
        a = ⏎return (b)
        fucntion a() {}
        function () {}
        a = "b
        a = `b
        a = `${b`
        /* a
        a > > b
        a = 1px
        """,
    ),
    (
        WITH_JSX,
        """
        a = <b></c>
        a = <b><c></b></c>
        a = <></b>
        a = <b></>
        a = <b c{d} />
        a = <b c={} />
        a = <b>c}</b>
        a = <b /><c />
        """,
    ),
    (TYPED, "let a: B<C<D> = e\nfunction a(b number) {}\nclass A { b = 1, c = 2 }"),
    (TYPED, "a = () => {} as B"),
    (["javascript"], "\u200bvar a = 1\na(\u2060b)"),
)

NOT_IN_GRAMMAR = cases(
    (
        ALL,
        """
        a() = 1
        a + b = 1
        a?.b = 1
        1++
        a = { b = 1 }
        a ?? b || c
        -a ** b
        a = () => { b: 1, c: 2 }
        { a } = b
        { import "a" }
        if (a) const b = 1
        if (a) b else c
        switch (a) { case 1: b case 2: }
        throw⏎a
        for (a⏎b⏎c);
        function a(...b, c) {}
        a = { get b(c) {} }
        """,
    ),
)


@pytest.mark.parametrize(("name", "text"), VALID)
def test_the_grammar_accepts(name, text):
    parsed = languages.load(name).parse(text)
    assert parsed.parses, text[parsed.stop_offset :]


@pytest.mark.parametrize(("name", "text"), INVALID)
def test_the_verdict_rejects(name, text):
    assert languages.load(name).fault(text)


def test_an_invisible_space_may_stand_in_text_and_in_typescript():
    assert not languages.load("javascript").fault('a("\u200b", <b>\u200b</b>) // \u200b\n')
    assert not languages.load("typescript").fault("\u200bvar a = 1\n")


@pytest.mark.parametrize(("name", "text"), NOT_IN_GRAMMAR)
def test_the_grammar_rejects(name, text):
    assert not languages.load(name).parse(text).parses


SAMPLE = """\
import { a } from "b"
const pattern = /["'`]/g, half = total
  / 2 // note
const label = `one ${a.b} two ${f({ c: `${d}` })}`;
export function List({ items, title }) {
  return (
    <ul className="list" style={{ top: 0 }} onClick={() => go(1)} aria-label={title}>
      <li>it's {title}</li>
      {items.map((item) => (
        <Item key={item.id} {...item} />
      ))}
      <br />
    </ul>
  );
}
const last = `${a}px`;
"""


def terminals(name, text):
    lexer = languages.load(name).lexer
    return [lexer.names[kind] for kind in Scan.of(lexer, text).tokens().kinds]


@pytest.mark.parametrize("name", WITH_JSX)
@pytest.mark.parametrize(
    "before",
    [
        "${a.b}",
        "`${a}",
        "top: 0 }}",
        "go(1)",
        "go(1)}",
        "label={title}",
        "label={title}>",
        "it's {title}",
        "</li>",
        "{...item} /",
        "{...item} />",
        "))}",
        "<br /",
    ],
)
def test_a_missing_mark_disturbs_no_other_token(name, before):
    end = SAMPLE.index(before) + len(before)
    whole, broken = terminals(name, SAMPLE), terminals(name, SAMPLE[: end - 1] + SAMPLE[end:])
    assert any(whole[:at] + whole[at + 1 :] == broken for at in range(len(whole)))


@pytest.mark.parametrize("string", ['"b"', '"list"', "`${a}px`"])
def test_an_open_string_is_found_at_its_quote(string):
    parsed = languages.load("javascript").parse(SAMPLE.replace(string, string[:-1]))
    assert (parsed.stop_offset, parsed.complaint()) == (SAMPLE.index(string), "unterminated string")


def test_an_open_template_is_not_closed_by_the_next_one():
    parsed = languages.load("javascript").parse("a(`b ${c});\nd(`e`);\n")
    assert (parsed.stop_offset, parsed.complaint()) == (2, "unterminated string")


@pytest.mark.parametrize("name", ALL)
def test_a_patched_scan_equals_a_fresh_one(name):
    language, chance = languages.load(name), random.Random(0)
    text = SAMPLE if name in WITH_JSX else re.sub(r"(?s)<ul.*</ul>", "a!.b<C<D>>(e)", SAMPLE)
    whole = language.parse(text)
    for _ in range(500):
        start = chance.randrange(len(text) + 1)
        end = min(start + chance.randrange(2), len(text))
        splice = Splice(start, end, chance.choice(["", *"(){}<>/,.!=\"'`\na"]))
        broken = language.parse(spliced(text, [splice]))
        undo = Splice(start, start + len(splice.text), text[start:end])
        assert np.array_equal(whole.patched([splice]).scan.lexemes, broken.scan.lexemes), splice
        assert np.array_equal(broken.patched([undo]).scan.lexemes, whole.scan.lexemes), splice


@pytest.mark.parametrize("piece", ["`${", "\\`", "<a>", "<a>{", "</a>", "a(", "x\n", "<a b=", "'"])
def test_deep_repetition_is_lexed_to_its_end(piece):
    text = piece * 20_000
    assert Scan.of(languages.load("tsx").lexer, text).lexemes[2, -1] == len(text.rstrip())
