import pytest

from tidyhook import languages
from tidyhook.identify import conflicts, formats

CONFLICT = "<<<<<<< HEAD\na = 1\n||||||| base\na = 0\n=======\na = 2\n>>>>>>> main\n"


def reason(name, text):
    language = languages.load(name)
    dialect = formats.other_format(text, language, language.fault(text))
    return dialect.reason if dialect and not dialect.is_doubtful else None


def conflict(text):
    return conflicts.merge_conflict(text, languages.load("python").fault(text))


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("python", "{% if cache %}\nimport redis\n{% endif %}\n"),
        ("python", "{%- if a -%}\nf(1,\n{%- else -%}\ng(2,\n{%- endif -%}\n'it's')\n"),
        ("python", "from {{cookiecutter.slug}}.app import main\n"),
        ("python", "class {{ name | title }}Config:\n    pass\n"),
        ("python", "{# a note #}\nx = 1\n"),
        ("python", "import ${module}\n"),
        ("json", '{"port": {{ .Values.port }}, "tags": {{- toJson .Values.tags }}}'),
        ("json", '{\n{{- if .Values.debug }}\n"debug": true\n{{- end }}\n}'),
        ("json", '{"slug": "{{ cookiecutter.name.replace(" ", "_") }}"}'),
        ("json", '{"a": {{ "1" if big else "2" }}}'),
        ("json", "{ {{ key }}: 1 }"),
        ("json", '[{{#each items}}"a",{{/each}}]'),
        ("json", '{"count": <%= count %>}'),
        ("toml", "[project]\nversion = {{ version }}\n"),
        ("toml", '[a]\n{% for b in c -%}\n{{ b }} = "1"\n{% endfor %}\n'),
    ],
)
def test_a_template_is_skipped(name, text):
    assert reason(name, text).startswith("it is a template: ")


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("python", 'a = {"b": {"c": 1}}}\n'),
        ("python", "a = {{1, 2} {3}}\n"),
        ("python", "a = {{b c}}\n"),
        ("python", "a = [{{b}}, 1 2]\n"),
        ("python", 'print(f"{{name}} {value"\n'),
        ("python", 'print(f"{{{name}}")\n'),
        ("python", 'page = "{{ title }}\n'),
        ("python", 'render("{% if a %}{{ b }}{% endif %}" c)\n'),
        ("python", 'page = """\n{% if a %}\n{{ b }}\n{% endif %}\n"""\nif x\n    pass\n'),
        ("python", "# {% if a %}\nif x\n    pass\n"),
        ("json", '{"a": {{"b": 1}}}'),
        ("json", '{"a": {{b: 1}}}'),
        ("json", '{"a": "{{ name }}" "b": "${HOME}"}'),
        ("json", '{"a": {{ name }}", "b": 1}'),
        ("toml", 'a = "{{ name }}\n'),
        ("javascript", "const a = <b style={{color}} c=1 />;\n"),
        ("javascript", "const a = <b style={{color: 'red' top: 0}} />;\n"),
        ("javascript", "const a = Hello ${name}`;\n"),
        ("javascript", "function f() {{if (a) return 1 2;}}\n"),
        ("java", "class A { Object a = new B() {{ put(1, 2) }}; }\n"),
        ("java", "class A { Object a = new B() {{ add(1 2); }}; }\n"),
        ("java", "class A { int[][] a = {{b(1) c}}; }\n"),
    ],
)
def test_braces_in_ordinary_broken_code_are_no_template(name, text):
    assert reason(name, text) is None


def test_a_pointer_to_a_large_file_is_skipped():
    text = "version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 1\n"
    assert reason("json", text) == "it is a Git LFS pointer"


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_a_conflict_is_reported_at_its_first_marker(line_end):
    error = conflict(("if x\n    pass\n" + CONFLICT).replace("\n", line_end))
    assert (error.line, error.column, error.repairs) == (3, 1, ())


@pytest.mark.parametrize(
    "text",
    ["<<<<<<< HEAD\na = 1\n", "a = 1\n=======\n>>>>>>> main\n", f'a = """\n{CONFLICT}"""\nif x\n'],
)
def test_lone_or_quoted_markers_are_no_conflict(text):
    assert conflict(text) is None


def test_a_stray_triple_quote_does_not_hide_a_conflict():
    assert conflict("""quotes = '\"\"\"'\n""" + CONFLICT).line == 2


@pytest.mark.parametrize(
    ("name", "text", "why"),
    [
        ("toml", "$ANSIBLE_VAULT;1.2;AES256;live\n3432383366\n", "encrypted"),
        ("json", "-----BEGIN PGP MESSAGE-----\nhQEMA\n", "encrypted"),
        ("json", "[1, 2]\n\n[3, 4]\n[5, 6]\n", "JSON Lines"),
        ("javascript", "---\n---\nvar a", "front matter"),
        ("python", "---\ntitle: Demo\n---\nx = 1\n", "front matter"),
        ("python", "../common/settings.py", "only a path"),
        ("python", "%%time\nrows = load()\n", "magics"),
        ("python", "if missing:\n    files = !ls -l\n", "magics"),
        ("typescript", "#if DEBUG\nlog(1);\n#else\nrun();\n#endif\n", "preprocessor"),
        ("java", "class A {\n#ifdef FAST\n  int a;\n#endif\n}\n", "preprocessor"),
        ("java", "class A {\n#if( $fast )\n  int a;\n#end\n}\n", "template"),
        ("json", '{"port": @PORT@}', "template"),
        ("python", "port = %%port%%\n", "template"),
        ("json", '{"a": 1<#if b>, "b": 2</#if>}', "template"),
        ("javascript", "const user = <?php echo $user; ?>;\n", "template"),
        ("javascript", "const total = rows |> sum;\n", "Babel"),
        ("javascript", '{"a": 1, "b": 2}', "JSON"),
        ("javascript", "/**\n * @flow strict\n */\nlet a: B", "Flow"),
        ("javascript", "import type { A } from 'a'", "Flow"),
        ("javascript", "function a(b: string) {}\nconst c: ?D = e", "Flow"),
        ("javascript", "function a(b: Shop): Cart {}\n", "Flow"),
        ("javascript", ".pragma library\nvar a", "QML"),
        ("javascript", "#ifdef A\nb()\n#endif", "preprocessor"),
        ("typescript", '<?xml version="1.0"?>\n<!DOCTYPE TS>\n<TS version="2.1">\n</TS>', "Qt"),
        ("python", '#!/bin/sh\nexec python3 -m shop "$@"\n', "script for sh"),
        ("yaml", "%YAML:1.0\nrows: 3\n", "OpenCV"),
        ("rust", "# fn main() {\nlet a = 1;\n# }\n", "mdBook"),
    ],
)
def test_another_format_is_skipped_with_the_reason(name, text, why):
    assert why in reason(name, text)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("json", '[\n{"a": 1}\n{"a": 2}\n{"a": 3}\n]\n'),
        ("json", '{"a": 1}\n}\n'),
        ("javascript", "function a(b: string) {}"),
        ("javascript", "import a from '@flow/a' b"),
        ("javascript", "// @flow\nrun(1 2);\n"),
        ("python", "#!/bin/bash\nimport os\nimport sys\nif os\n    sys.exit()\nrun()\n"),
        ("python", 'if __name__ "__main__":\n    run()\n'),
        ("rust", "fn main() {\n    # add one\n    run();\n}\n"),
        ("python", 'text = ("%s"\n    %name)\nif x\n    pass\n'),
        ("python", "#if this fails\nif x\n    pass\n"),
        ("python", 'note = """\n!pip install x\n"""\nif x\n    pass\n'),
        ("javascript", "const shader = `\n#if A\n#endif\n`;\nrun(1 2);\n"),
        ("javascript", "class A {\n  #define = 1;\n  run(1 2) {}\n}\n"),
    ],
)
def test_a_slip_in_a_file_that_only_resembles_another_format_is_an_error(name, text):
    assert reason(name, text) is None


def test_a_link_that_git_checked_out_as_text_is_skipped(git, write, command):
    blob = git("hash-object", "-w", "--stdin", stdin=b"base.json").strip()
    git("update-index", "--add", "--cacheinfo", f"120000,{blob},link.json")
    path = write("link.json", "base.json")
    assert (
        "symbolic link" in command("--fix", "--output-format", "json").files["link.json"]["reason"]
    )
    assert path.read_text() == "base.json"


def test_one_annotation_is_flow_only_in_a_project_that_uses_flow(write, command):
    path = write("src/a.js", text := "function load(name: string) {}\n")
    assert (command("--fix").status, path.read_text()) == (1, text)
    write(".flowconfig")
    assert command().status == 0
