import json

import pytest

import tidyhook


def notebook(*sources, metadata=None, cell=None, whole=False, **layout):
    cells = [
        {"cell_type": "code", "outputs": [], "source": s if whole else s.splitlines(True)}
        | (cell or {})
        for s in sources
    ]
    document = {"cells": cells, "metadata": metadata or {}, "nbformat": 4}
    return json.dumps(document, **{"indent": 1, "ensure_ascii": False} | layout)


@pytest.mark.parametrize(
    "source",
    [
        "%matplotlib inline\n!ls -l | grep \\\n  x\nfiles, d['a'] = !ls\nt = %timeit -o f()",
        "for x in y:\n    !echo {x} it's\n    %time f(x)",
        "?len\nlen??\nnp.*load*?\nrows[0]?\n%pip?",
        "pip install -U numpy",
        "cd ../data\nls -la",
        "%%bash\nfor f in *; do echo $f; done",
        "#@title Set up\n%%shell\nif [ -d a ]; then :; fi",
        "%%timeit -n 3\nf()",
        "async with a as b:\n    await b",
        "\n    x = 1\n    if x:\n        %time f()\ny = 2",
        ">>> 1 +\n... 2",
        '%time f()\nx = (1\n%size)\ns = """\n!not a magic"""',
        "/print 1 2",
        "# %load main.c\nint main() {}",
        "%timeit f(a,\n          b)",
    ],
)
def test_ipython_is_valid(source):
    assert tidyhook.check(notebook(source), "notebook") == ()


@pytest.mark.parametrize(
    "extra",
    [
        {"metadata": {"kernelspec": {"name": "ir"}}},
        {"metadata": {"language_info": {"name": "julia"}}},
        {"metadata": {"language_info": {"name": "python", "version": "2.7.18"}}},
        {"metadata": {"kernelspec": {"name": "sagemath", "language": "python"}}},
        {"cell": {"metadata": {"tags": ["raises-exception"]}}},
        {"cell": {"metadata": {"vscode": {"languageId": "sql"}}}},
        {"cell": {"cell_type": "markdown"}},
        {"cell": {"source": [1, None]}},
    ],
)
def test_what_is_not_python_3_is_left_alone(extra):
    assert tidyhook.check(notebook("if x\n", **extra), "notebook") == ()


@pytest.mark.parametrize("text", ["[]", '{"cells": 1}', '{"cells": [1, {}], "metadata": []}'])
def test_other_json_is_valid(text):
    assert tidyhook.check(text, "notebook") == ()


@pytest.mark.parametrize("layout", [{}, {"whole": True}, {"ensure_ascii": True}, {"indent": "\t"}])
@pytest.mark.parametrize(
    ("broken", "fixed"),
    [
        ('!ls\nprint("é😀\\n", "a"\n%who', '!ls\nprint("é😀\\n", "a")\n%who'),
        ("%%time\nfor i in y\n\tf(i)", "%%time\nfor i in y:\n\tf(i)"),
        ("  x = 1\n  if x\n      f(x)", "  x = 1\n  if x:\n      f(x)"),
        ("def f():\nx = 1", "def f():\n    x = 1"),
        ('print("a)', 'print("a")'),
        ("```python\nx = 1\ny = 2", "x = 1\ny = 2"),
    ],
)
def test_a_repair_leaves_the_file_as_jupyter_would_save_it(broken, fixed, layout):
    text = notebook("x = 0", broken, **layout)
    assert [error.cell for error in tidyhook.check(text, "notebook")] == [2]
    assert tidyhook.fix(text, "notebook") == notebook("x = 0", fixed, **layout)


def test_the_json_and_a_cell_are_repaired_in_one_run(write, command):
    path = write("a.ipynb", notebook("if x\n    f()").replace('"code",', '"code"'))
    assert command("--fix").status == 0
    assert path.read_text() == notebook("if x:\n    f()")


def test_people_see_the_cell_and_programs_the_file(write, command):
    text = notebook("x = 0", '%who\nif x == "a"\n    f()')
    write("a.ipynb", text)
    shown = command().out
    assert "a.ipynb:cell 2:2:12: error" in shown
    assert '2 + if x == "a":\n' in shown
    assert '%0A+ if x == "a":' in command("--output-format=github").out
    report = command("--output-format=json").files["a.ipynb"]
    (error,) = report["errors"]
    assert (report["language"], error["cell"]) == ("notebook", 2)
    assert text.splitlines()[error["line"] - 1][: error["column"] - 1].endswith('\\"a\\"')


def test_an_error_of_the_json_alone_is_reported_as_one_of_json(write, command):
    write("a.ipynb", '{"cells": [] "nbformat": 4}')
    report = command("--output-format=json").files["a.ipynb"]
    assert (report["language"], "cell" in report["errors"][0]) == ("json", False)


def test_a_conflict_in_a_cell_is_not_repaired():
    source = "<<<<<<< local\nx = 1\n=======\nx = 2\n>>>>>>> remote\n"
    (error,) = tidyhook.check(notebook(source), "notebook")
    assert (error.message, error.repairs) == ("unresolved merge conflict", ())


def test_only_a_tag_in_the_code_makes_a_template():
    outputs = {"outputs": [{"text": ["<% a", '"b" %>', "{% if c %}"]}]}
    assert tidyhook.check(notebook("if x\n    f()", cell=outputs), "notebook")
    assert not tidyhook.check(notebook("{% if a %}\nf()\n{% endif %}"), "notebook")


@pytest.mark.parametrize(
    "source",
    [
        "%%capture\n%%bash\nexport MODE=fast",
        "%%time\n\n%%capture out\n%%writefile a.txt\nnot Python at all",
        "%%time\n  total = sum(rows)\n  %who",
        "%%capture\n  %%time\n    if a:\n      f()",
        "%%time\r\n\r\n\tf()\r\n\tg()",
        "%%time-travel\nnot Python at all",
        "%md\n## Sales by region\nThey are refreshed each night.",
        "%md ## Sales\nThey are refreshed each night.",
        "%sql\nSELECT * FROM sales",
        "%sql SELECT a,\n  b\nFROM sales",
        "%sh\nls -l | wc -l",
        "%scala\nval a = 1",
        "%python\n  f()",
    ],
)
def test_a_magic_decides_what_is_below_it(source):
    assert tidyhook.check(notebook(source), "notebook") == ()


@pytest.mark.parametrize(
    "above",
    [
        "%%capture\n%%time\n",
        "%python\n",
        "%sql SELECT 1\nfrom a import b\n",
        "%run a.py\n",
        "%rm a\n",
    ],
)
@pytest.mark.parametrize("metadata", [{}, {"application/vnd.databricks.v1+notebook": {}}])
def test_python_below_a_magic_is_checked(above, metadata):
    is_one_command = bool(metadata) and above.startswith(("%run", "%sql"))
    text = notebook(above + "if x\n    f()", metadata=metadata)
    fixed = notebook(above + "if x:\n    f()", metadata=metadata)
    assert tidyhook.fix(text, "notebook") == (text if is_one_command else fixed)


def test_indented_code_below_a_magic_keeps_its_margin():
    fixed = tidyhook.fix(notebook("%%time\n  if x\n      f()"), "notebook")
    assert fixed == notebook("%%time\n  if x:\n      f()")


@pytest.mark.parametrize(
    "name", ["usage-report", "sagemaker", "pysparkkernel", "sqlalchemy-env", "python2023-course"]
)
def test_a_kernels_name_does_not_outweigh_its_language(name):
    metadata = {"kernelspec": {"name": name, "language": "python"}}
    assert tidyhook.check(notebook("if x\n    f()", metadata=metadata), "notebook")


@pytest.mark.parametrize("name", ["SyntaxError", "IndentationError", "TabError", "NameError"])
def test_a_cell_that_shows_its_syntax_error_is_reported_and_kept(name):
    text = notebook("if x\n    f()", cell={"outputs": [{"output_type": "error", "ename": name}]})
    (error,) = tidyhook.check(text, "notebook")
    assert error.repairs[0].title == "insert ':'"
    assert (tidyhook.fix(text, "notebook") == text) == (name != "NameError")


@pytest.mark.parametrize(
    ("source", "limit"),
    [("a;" * 700_001 + "(", "punctuation marks"), ("(" + "a" * (6 << 20), "6 MiB")],
    ids=["dense", "large"],
)
def test_a_cell_over_a_limit_is_named_and_is_no_error(write, command, source, limit):
    write("a.ipynb", notebook("x = 1", source))
    write("b.ipynb", notebook("%%bash\n" + source))
    run = command("--output-format=json")
    (file,) = run.files.values()
    assert (run.status, file["status"]) == (0, "skipped")
    assert file["reason"].startswith("cell 2 was not checked")
    assert file["reason"].endswith(limit)


def test_a_cell_may_await_at_its_top_but_not_return():
    assert not tidyhook.check(notebook("await a"), filename="a.ipynb")
    [error] = tidyhook.check(notebook("a = 1", "return a"), filename="a.ipynb")
    assert (error.cell, error.message) == (2, "'return' outside function")
