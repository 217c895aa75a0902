"""Damage to whole lines, where the history tells more than the text. cases/ has texts alone."""

import json

import pytest

from tidyhook import languages
from tidyhook.repair import Options, find_errors
from tidyhook.results import apply_repairs

HEAD = "export async function save(repo, id, title) {\n  check(id);\n"
OLD, NEW = "  await repo.update(id, {\n", "  await repo.update(id, owner, {\n"
TAIL = "    title,\n    saved: true,\n  });\n}\n"


def errors_of(name, text, **options):
    return find_errors(text, languages.load(name), Options(budget=60, **options))


def results(text, error):
    return [apply_repairs(text, [repair]) for repair in error.repairs]


def test_an_old_line_goes_if_the_last_commit_shows_that_it_was_replaced():
    text = HEAD + OLD + NEW + TAIL
    [error] = errors_of("javascript", text, committed=HEAD + OLD + TAIL)
    assert error.message == "line 3 looks like an older version of line 4"
    assert results(text, error)[0] == HEAD + NEW + TAIL
    assert error.repairs[0].applicable


def test_without_a_history_only_the_author_can_choose_between_two_versions():
    text = HEAD + OLD + NEW + TAIL
    [error] = errors_of("javascript", text)
    assert {HEAD + NEW + TAIL, HEAD + OLD + TAIL} <= set(results(text, error))
    assert not error.repairs[0].applicable


def test_after_a_merge_each_version_is_shown_with_its_side(write, git, command):
    def commit(text):
        write("a.js", text)
        git("add", "a.js")
        git("commit", "--quiet", "--message=change")

    write(".git/info/attributes", "a.js merge=union\n")
    commit(HEAD + "  await repo.update({\n" + TAIL)
    git("switch", "--quiet", "--create", "theirs")
    commit(HEAD + NEW + TAIL)
    git("switch", "--quiet", "-")
    commit(HEAD + OLD + TAIL)
    git("merge", "--quiet", "--no-commit", "theirs")
    run = command("--fix", "--unsafe-fixes", "--jobs=1", "--budget=60", "--output-format=json")
    [error] = run.files["a.js"]["errors"]
    assert run.files["a.js"]["status"] == "broken"
    assert "line 3 from our side of the merge" in error["message"]
    assert "line 4 from their side of the merge" in error["message"]
    assert {repair["title"] for repair in error["repairs"][:2]} == {
        f"delete the line from {side} side of the merge" for side in ("our", "their")
    }


def test_the_lines_that_two_sides_shared_are_put_back():
    first = 'test("adds", () => {\n  run(() => {\n    expect(add(1, 2)).toBe(3);\n'
    second = 'test("parts", () => {\n  run(() => {\n    expect(part(4, 2)).toBe(2);\n'
    top, end = 'import { add, part, run } from "./sums";\n', "  });\n});\n"
    text, sides = top + first + second + end, (top + first + end, top + second + end)
    [error] = errors_of("javascript", text, committed=sides[0], sides=sides)
    assert results(text, error)[0] == top + first + end + second + end


def test_the_lines_in_a_cause_are_those_of_the_file_as_it_is():
    doubled = "function a() {\n  return one(1, 2);\n}\n  return one(1, 2);\n}\n"
    text = ">>>>>>> main\n" + "run(1, 2, 3);\n" * 10 + doubled
    assert (
        errors_of("typescript", text)[-1].message == "lines 15-16 look like a copy of lines 13-14"
    )


@pytest.mark.parametrize(
    ("name", "head", "one", "other"),
    [
        ("toml", "[deps]\n", 'serde = "1.0"\n', 'serde = "1.1"\n'),
        ("javascript", "run();\n", "const limit = 10;\n", "const limit = 20;\n"),
        ("go", "package a\n\n", "func size() int { return 1 }\n", "func size() int { return 2 }\n"),
    ],
)
def test_a_name_that_is_declared_twice_may_lose_either_declaration(name, head, one, other):
    [error] = errors_of(name, head + one + other)
    assert {head + one, head + other} <= set(results(head + one + other, error))
    assert not any(repair.applicable for repair in error.repairs)


@pytest.mark.parametrize("margin", ["+", "> ", "{:6}→", "{} | ", "{}\t", "~ "])
def test_a_margin_is_inferred_from_the_text(margin):
    lines = ["def total(rows):\n", "    size = len(rows)\n", "    return size\n"]
    text = "".join(margin.format(number) + line for number, line in enumerate(lines, 9))
    [error] = errors_of("python", text)
    assert results(text, error)[0] == "".join(lines)


def test_a_text_that_was_left_as_a_json_string_is_unescaped():
    meant = 'const names = ["a", "b"];\nfor (const name of names) {\n  log(name + "\\n");\n}\n'
    text = json.dumps(meant[:-1])[1:-1] + "\n"
    [error] = errors_of("javascript", text)
    assert results(text, error)[0] == meant


def test_entities_that_the_code_means_are_left_alone():
    meant = 'const safe = (text) => text.replace("<", "&lt;");\n'
    text = meant + "if (a &lt; b) {\n  run(a);\n}\n"
    [error] = errors_of("javascript", text, top=10)
    assert results(text, error)[0] == meant + "if (a < b) {\n  run(a);\n}\n"
    decoded = [r for r in error.repairs if "entities" in r.title]
    assert all(apply_repairs(text, [repair]).startswith(meant) for repair in decoded)
