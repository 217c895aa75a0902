import pytest

import tidyhook


@pytest.mark.parametrize(
    ("language", "text", "message"),
    [
        ("json", "[1, 2,]", "a comma before the closing bracket"),
        ("json", "{'a': 1}", "single quotes, where JSON takes only double ones"),
        ("json", "{a: 1}", "a key without quotes"),
        ("json", '{"a": True}', "a misspelled constant"),
        ("json", '{"a": }', "the value is missing"),
        ("json", "[1, 2", "the text ends before its value or its last bracket"),
        ("json", "[1] // sizes", "a comment, which this format does not allow in that form"),
        ("json", "[“a”]", "a curly quote"),
        ("toml", "name = shop\n", "text without quotes"),
        ("python", "```\nx = 1\n", "a Markdown code fence"),
        ("python", "x = 1 2\n", "invalid syntax: unexpected '2'"),
    ],
)
def test_a_message_names_the_cause(language, text, message):
    assert tidyhook.check(text, language)[0].message == message


@pytest.mark.parametrize(
    ("language", "text", "title"),
    [
        ("python", "```python\nx = 1\n```\n", "delete the code fence"),
        ("json", '```json\n{"a": 1}\n```\n', "delete the code fence"),
        ("python", "x = f(g(1\n", "insert ')' twice"),
        ("yaml", "a:\n  b: 1\n\tc: 2\n", "replace tabs with spaces"),
    ],
)
def test_a_title_reads_as_one_would_say_it(language, text, title):
    assert {error.repairs[0].title for error in tidyhook.check(text, language)} == {title}
