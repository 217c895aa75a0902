import pytest
import yaml

import tidyhook


@pytest.mark.parametrize(
    "text",
    [
        "",
        "a: 1\n---\n- b\n...\n",
        "a: !Ref b\nc: !include d.yaml\ne: !!python/name:os.getcwd ''\n",
        "base: &base {a: 1}\nother:\n  <<: *base\n",
        "run: echo ${{ github.sha }}\nname: '{{ item }}'\n",
        "? [a, b]\n: c\n",
        ": a\n",  # YAML 1.2 alone allows an empty key
        "a: 1\na: 2\n",
    ],
)
def test_valid(text):
    assert tidyhook.check(text, "yaml") == ()


@pytest.mark.parametrize(
    "text",
    [
        "{{- if .Values.on }}\nkind: Pod\n{{- end }}\n",
        '{% set name = "a" %}\npackage:\n  name: {{ name }}\n',
        "$ANSIBLE_VAULT;1.1;AES256\n6162\n",
    ],
)
def test_skipped_with_the_reason(write, command, text):
    write("a.yml", text)
    run = command("--fix", "--output-format=json")
    assert (run.status, run.files["a.yml"]["status"]) == (0, "skipped")


def test_a_line_between_two_levels_keeps_its_parent():
    text = "a:\n    b:\n        c: 1\n      d: 2\n"
    (error,) = tidyhook.check(text, "yaml")

    def data(repair):
        (edit,) = repair.edits
        return yaml.safe_load(text[: edit.start] + edit.text + text[edit.end :])

    assert data(error.repairs[0]) == {"a": {"b": {"c": 1, "d": 2}}}


def test_comments_quotes_and_block_scalars_stay():
    text = "# top\na: 'x'  # why\nb: |+\n  one:  \n\nc:\n  d:1\n  e: 2\n"
    assert tidyhook.fix(text, "yaml") == text.replace("d:1", "d: 1")


def test_no_alias_is_expanded():
    levels = (f"l{n + 1}: &l{n + 1} [{', '.join([f'*l{n}'] * 9)}]\n" for n in range(40))
    text = "l0: &l0 x\n" + "".join(levels)
    assert tidyhook.check(text, "yaml") == ()
    assert tidyhook.fix(text + "a:1\nb: 2\n", "yaml") == text + "a: 1\nb: 2\n"


@pytest.mark.parametrize("text", ["[" * 100_000, "- " * 100_000 + "a", "{a: " * 100_000])
def test_endless_nesting_ends_with_a_reason(write, python, text):
    write("a.yaml", text)
    run = python("-m", "tidyhook")
    assert (run.status in (0, 1), "nest" in run.out) == (True, True)


def test_a_long_file_gets_its_error_without_a_search_that_could_not_end():
    (error,) = tidyhook.check("a:1\n" + f"b: {'x' * 1000}\n" * 4000, "yaml")
    assert (error.line, error.complete, error.repairs) == (2, False, ())


def test_text_after_a_nul_is_not_passed_over():
    assert tidyhook.check("a: 1\n\0b: [\n", "yaml")
