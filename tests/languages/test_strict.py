"""`--strict`, beyond cases/strict.txt."""

import pytest

REFUSED = {
    "a.json": '{"a": 1, "a": 2}',
    "a.yaml": "a: 1\na: 2\n",
    "a.py": "def f(a, a):\n    pass\n",
    "b.py": "break\n",
    "a.js": "let a;\nlet a;\n",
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
