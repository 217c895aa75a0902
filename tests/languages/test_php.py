import subprocess
import sys

import pytest

from tidyhook import languages

PHP = languages.load("php")

VALID_PAGES = [
    "",
    "It's ( no code",
    "#!/usr/bin/env php\n<?php namespace A;",
    "<?php",
    "<?php echo 1 ?>\n<?php echo 2; // note ?> ( <?= 1, 2 ?>",
    "<? if ($a): ?>x<? elseif ($b): ?>y<? else: ?>z<? endif ?>",
    "<?php if ($a) { ?>x<?php } else { ?>y<?php } ?>",
    "<?php switch ($a): ?>\n<?php case 1: ?>x<?php break; endswitch ?>",
    '<?xml version="1.0"?>\n<a><?= $b ?></a>',
    "<?php echo '?>'; /* ?> */ __halt_compiler(); ' (",
    "<?php echo <<<A\r\n  a\r\n\r\n  A;\r\n",
]
VALID_CODE = [
    "namespace A\\List { use B\\{C, function d, const E as F,}; const G = namespace\\H; }",
    "IF ($a) ECHO 1; ElseIf ($b) Print 2; ELSE Exit;",
    "$a->class->list($b?->new, C::DEFAULT, C::class, array: 1, for: 2); $a-> /* */ if;",
    "class A { const FOR = 1; use B, C { B::f insteadof C; f as protected list; g as private; } }",
    "abstract class A { abstract public static function f(); }",
    "class A { final static private function g() {} }",
    "interface A { public string $a { get; set; } public function f(): static; }",
    "class A { function __construct(public private(set) readonly (B&C)|null $a = new D,) {} }",
    "enum A: int implements B { case New = 1; const int C = 2; } enum(); class Enum {}",
    "[, $a] = ['k' => [$b, &$c]] = $d; list(, $e) = $f; foreach ($g as $h => [$i]) {}",
    "$a = &$b->c(); $d = &A::$e; static::$f['g'] = 1; A::f()->g = 1; $$a = ${'b'}; [&$a];",
    "!$a = f() and $b ?: $c ??= throw new E; $a == $b = $c == $d; $a < $b == $c > $d;",
    "function f() { $a = yield; yield $b => $c; yield from g(); static $d = 1, $e; }",
    "$f = static fn(int ...$a): int => match (true) { 1, 2, => 3, default => f(...) };",
    "new class(1) extends A {}; new $a->b['c']; new ($a); new static; new A()->b;",
    "$a instanceof static;",
    "$a = (int) $b . ( string )$c . (array) $d . OBJECT . 0o17 . 1_000.5e3 . .5 . 09.5;",
    'echo "$a[0] $a[b] $a[$c] $a[-1] $a->b {$a["b"]->c("{$d}")} ${e} ${class}";',
    'echo "\\{$ $ { \\u{1F600}";',
    "echo <<<A\n  {$b['c']} \"\n   AB\n  A . <<<'B'\n{$ $a['\nB . `ls $a`, b'x', 'a'and'b';",
    "try {} catch (A | B) {} finally {} goto end; end: declare(ticks=1): enddeclare;",
    "#[A(b: 1), C] function f(#[D] $é) {} # note",
    "$a = $b |> f(...); (void) g(); $c = clone($d, ['e' => 1]); $f = A::{$g};",
]
INVALID_PAGES = [
    "<? php echo 1;",
    "<?php if ($a): ?>x",
    "<?php f(); <?php g();",
    "<?php f( ?>x<?php );",
    "<?php if ($a) { ?>x<?php } ?> <?php else { ?>y<?php } ?>",
    "<?php switch ($a): ?> <?php case 1: endswitch;",
    "<?php class A { ?>x<?php }",
    "<?= echo $a ?>",
    "<p><?= ?></p>",
]
INVALID_CODE = [
    "declare(strict_types=1) namespace A;",
    "echo break;",
    "use A\\ B;",
    "$ a = 1;",
    "f(.);",
    "f(1, ...);",
    "f(&$a);",
    "f().1;",
    "f() = 1;",
    "count++;",
    "$a = 09;",
    "$a = (int) ?? 0;",
    "$a = 1 < $b < 3;",
    "$a = $b == $c != $d;",
    "$this>items[] = 1;",
    "function f(,) {}",
    "function f() { use A; }",
    "foreach ($a as b) {}",
    "while (1) { break\n$a = 1; }",
    "empty();",
    "echo \"$a['b']\";",
    'echo "{$a";',
    'echo "{$a + 1}";',
    'echo "\\u{zz}";',
    "echo <<<A\n a\n  A;",
    "echo <<<A\na\n",
    "/* note",
]


@pytest.mark.parametrize("text", [*VALID_PAGES, *(f"<?php\n{code}\n" for code in VALID_CODE)])
def test_valid(text):
    assert PHP.fault(text) is None
    assert PHP.parse(text.replace("\r\n", "\n")).parses


@pytest.mark.parametrize("text", [*INVALID_PAGES, *(f"<?php\n{code}\n" for code in INVALID_CODE)])
def test_invalid(text):
    assert PHP.fault(text)


@pytest.mark.parametrize(
    ("flawed", "sound"),
    [
        ("while ($a) { f(function () { break; }); }", "while ($a): ?>x<?php break; endwhile;"),
        ("if ($a) { continue 2; }", "for (;;): switch ($a) { case 1: continue 2; } endfor;"),
        ("isset(($a && $b));", "isset(($a), f()['b']); $c->isset(1 + 2);"),
        (
            "$a = $b[];",
            "$a = &$b[]; $c[] = $d[] = 1; f($e[]); ['g' => $g[], 'h' => $i[]] = [&$j[]];",
        ),
        ("foreach ($a[] as $b) {}", "foreach ($a[] as &$b) {} foreach ($c as $d[]) {}"),
        (
            "class A { public $a = [f()]; }",
            "class A { const B = [f(...), static function () { g(); }]; }",
        ),
        ("const A = $b;", "class A { function __construct(public B $a = new B(1)) {} }"),
        ("const A = B or die;", "const A = B::exit;"),
        ("isset($a, ['b']);", "isset(['a'][$b], 'c'[0]);"),
        ("echo __FILE__();", "echo $a->__FILE__(), my__FILE__(), __DIR__;"),
        ("A::B[0] = 1;", "A::$b[0] = A::B[0]; $c[A::B[0]] = 1;"),
        ("f(); namespace A;", "declare(ticks=1); namespace A; f(); namespace B;"),
    ],
)
def test_what_the_compiler_refuses_is_a_flaw(flawed, sound):
    assert len(PHP.flaws(f"<?php {flawed}")) == 1
    assert not PHP.flaws(f"<?php {sound}")


@pytest.mark.parametrize("code", ["echo $a{0};", "$a =& new A;", "class Match {}", "match($a);"])
def test_an_older_version_is_a_dialect_unless_it_is_broken_too(code):
    valid, broken = f"<?php {code}", f"<?php {code} f(;"
    assert PHP.dialect(valid, PHP.fault(valid))
    assert not PHP.dialect(broken, PHP.fault(broken))


def test_a_valid_page_needs_no_grammar():
    page = "<?php foreach ($a as $b): ?>\n<li><?= $b ?></li>\n<?php endforeach ?>\n"
    script = (
        "import sys; from tidyhook import languages;"
        f"assert not languages.load('php').fault({page!r}); assert 'numpy' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", script], check=True)
