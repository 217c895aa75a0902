"""Roles for a user's grammar, which declares none."""

from pathlib import Path

import pytest

from tidyhook.languages.own import OwnLanguage
from tidyhook.repair import find_errors
from tidyhook.text.lexing.roles import Role

LUA = OwnLanguage("lua", str(Path(__file__).with_name("lua.ebnf")))
PASCAL = r"""
%token ID /[a-z]+/
%token INT /[0-9]+/
%token TEXT /'[^'\n]*'/
program: statement*
statement: ID ':=' value ';' | 'begin' statement* 'stop'
    | 'test' value branch* ['otherwise' statement*] 'tset'
branch: 'on' value ':' statement*
value: ID | INT | TEXT | 'yes' | '<<' value* '>>'
"""


def pairs(language):
    names = language.lexer.names
    return {names[opener]: names[closer] for opener, closer in language.lexer.closers.items()}


def roles(language, *names):
    return [language.lexer.roles[language.lexer.kinds[name]] for name in names]


def test_several_words_may_share_a_closer():
    words = {opener: closer for opener, closer in pairs(LUA).items() if opener.isalpha()}
    assert words == {"do": "end", "if": "end", "function": "end", "repeat": "until"}


def test_roles_come_from_shapes_and_patterns_and_not_from_names(write):
    language = OwnLanguage("own", str(write("own.ebnf", PASCAL)))
    assert pairs(language) == {"begin": "stop", "test": "tset", "<<": ">>"}
    assert roles(language, "ID", "INT", "TEXT") == [Role.NAME, Role.NUMBER, Role.STRING]
    assert roles(language, "yes", "otherwise") == [Role.CONSTANT, Role.CLAUSE]


def test_words_that_merely_come_together_are_no_pair(write):
    grammar = "%token ID /[a-z]+/\nfile: line*\nline: 'turn' ID 'on' | 'set' ID '=' ID ';'\n"
    assert pairs(OwnLanguage("own", str(write("own.ebnf", grammar)))) == {}


@pytest.mark.parametrize(
    ("before", "lost", "after"),
    [
        ("function f(a)\n  if a then\n    g(a)\n", "  end\n", "  h(a)\n  return a\nend\n"),
        ("if a > 1", " then", "\n  g(a)\nend\n"),
        ('print("all done', '"', ")\n"),
    ],
)
def test_the_general_model_puts_back_what_was_lost(before, lost, after):
    text = before + after
    (error,) = find_errors(text, LUA)
    for edit in reversed(error.repairs[0].edits):
        text = text[: edit.start] + edit.text + text[edit.end :]
    assert text == before + lost + after
