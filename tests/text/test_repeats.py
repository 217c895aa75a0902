from tidyhook.text.trees import sitter
from tidyhook.text.trees.repeats import repeats
from tidyhook.text.verdict.flaws import Flaw


def test_each_later_name_is_a_flaw_that_gives_the_line_of_the_first():
    root = sitter.parse("tree_sitter_go.language", b"a\nb\na\na\n")
    assert [*repeats("field", ((name.text, name) for name in root.children))] == [
        Flaw(4, "duplicate field 'a': it is also on line 1"),
        Flaw(6, "duplicate field 'a': it is also on line 1"),
    ]
