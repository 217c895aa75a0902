"""`--strict`, beyond cases/strict.txt."""

import pytest

REFUSED = {
    "a.json": '{"a": 1, "a": 2}',
    "a.yaml": "a: 1\na: 2\n",
    "a.js": "if (done) return;\n",
    "a.ts": 'import { A } from "a";\nconst A = 1;\n',
    "a.mjs": "return 1;\n",
}
ALLOWED = {
    "a.json": '[{"a": 1}, {"a": "NaN"}]',
    "a.yaml": "a: &a {b: 1}\nc:\n  <<: *a\n  b: 2\n---\na: 1\n",
    "a.py": '# /// script\n# requires-python = ">=3.12"\n# ///\ntype A = int\n',
    "a.cjs": "if (done) return;\n",
    "a.ts": "function f(a: 1): void;\nfunction f(a: any) {}\n",
}


@pytest.mark.parametrize("name", REFUSED)
def test_only_strict_reports_it(write, command, name):
    write(name, REFUSED[name])
    assert (command().status, command("--strict").status) == (0, 1)


@pytest.mark.parametrize("name", ALLOWED)
def test_strict_allows_it(write, command, name):
    write("pyproject.toml", '[project]\nrequires-python = ">=3.9"\n')
    write(name, ALLOWED[name])
    assert command("--strict").status == 0


@pytest.mark.parametrize(
    "text",
    [
        "a: 1\n\t\nb: 2\n",
        "a: |\n  text\n\t\nb: 2\n",
        "a:\t1\n",
        "a: 1\t# note\n",
        "a: b\tc\n",
        "a: [{{ b }}]\n",
        "{{ a }}: 1\n",
        "? {a: 1}\n: b\n",
        "<<:\n",
        "a: &a [1]\nb: {<<: *a}\n",
        "a: &a {}\nb: {<<: [*a, c]}\n",
        "3.1: a\n3.10: b\n",
        "true: a\nTrue: b\n",
        "~: a\nnull: b\n",
        "1st: a\n'1st': b\n",
        "a: &k b\nb: 1\n*k : 2\n",
        "a: 2024-02-01 25:00:00\n",
        "a: 0x_\n",
        "a: !!int one\n",
        "a: !!map [1]\n",
        "a: !!binary b\n",
        "a: !!omap [b]\n",
        "a: !!omap [b: 1, b: 2]\n",
        "%YAML 1.1\n---\nyes: a\ntrue: b\n",
        "%YAML 1.3\n---\na: 1\n",
        "a: =\n",
        "a: 1\n&b: 2\n",
        "a: ># note\n  b\n",
        "a: [::1]\nb: 1\nb: 2\n",
        ": a\nb: 1\nb: 2\n",
    ],
)
def test_yaml_that_a_loader_refuses(write, command, text):
    write("a.yaml", text)
    assert (command().status, command("--strict").status) == (0, 1)


@pytest.mark.parametrize(
    "text",
    [
        "a: 'b\tc' # d\te\nf: [g,\th]\n#\ti\n",
        "a: |\n  all:\n  \tmake\n  \t\n  \t# note\n",
        "<<: !include a.yaml\n",
        "a: &a {b: 1}\nc:\n  <<: [*a, {d: 1}]\n  <<: *a\n",
        "2: a\n'2': b\nyes: c\ntrue: d\n",
        "a: !!omap [b: 1, c: 2]\nd: !!binary aGk=\n",
        "a: ['2024-02-30', 2024-02-29, 2024-2-30, 2024-02-29T10:00:00-05:30, 1.2.3, 09]\n",
        "a: [::1, &b.c d, *b.c, {e:}]\n",
        'a: "\\ud83d\\ude00"\n',
        "? [a, b]\n: c\n=: d\n",
        "${{ else }}: a\n${{ else }}: b\n_comment: c\n_comment: d\n",
    ],
)
def test_yaml_that_loads(write, command, text):
    write("a.yaml", text)
    run = command("--strict", "--output-format=json")
    assert (run.status, run.files) == (0, {})


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ('- name: {{ b | d("c") }}\n', "- name: '{{ b | d(\"c\") }}'\n"),
        ("on: push\njobs: [{{ a }}]\n", 'on: push\njobs: ["${{ a }}"]\n'),
        ("a:\t1\n", "a:\t1\n"),
    ],
)
def test_yaml_remedies(write, command, before, after):
    path = write("a.yaml", before)
    command("--strict", "--fix")
    assert path.read_text() == after


@pytest.mark.parametrize(
    ("key", "passes"),
    [("//", True), ("# why", True), ("$comment", True), ("comment", False), ("#utils", False)],
)
def test_only_a_comment_may_repeat(write, command, key, passes):
    write("a.json", f'{{"{key}": 1, "{key}": 2}}')
    assert (command("--strict").status == 0) == passes
