"""No written patch loses, reorders or requotes a word. This knows no kind of mistake or repair.

It reads the texts with patterns of its own, and allows what docs/care.md lists.
"""

import keyword
import random
import re
from difflib import SequenceMatcher

import pytest
from damaging import MARKS, errors_of, valid_texts

from tidyhook import languages
from tidyhook.results import apply_repairs

_TOKEN = re.compile(r"""(?P<note>\#.*|//.*)|(?P<text>"[^"\n]*"|'[^'\n]*')|(?P<code>\w+)""")


def words(text):
    """Each word in order, with whether it is in a comment, a string or code."""
    tokens = _TOKEN.finditer(text)
    return [(word, token.lastgroup) for token in tokens for word in re.findall(r"\w+", token[0])]


def is_plain(text):
    """Whether `words` can read it: no string has fields, escapes or lines, or lacks a quote."""
    has_lone_quote = re.search(r"""["'`\\]""", _TOKEN.sub("", text))
    return not has_lone_quote and not re.search(r"""\\|\bf["']|["']{3}|/\*|\*/|/>|</""", text)


def damaged(text, rng):
    """A word, mark or line is lost, doubled, moved or added."""
    pattern = rng.choice([r"\w+", r"[^\w\s]", r"[^\w\s]", r".+\n"])
    piece, other = (rng.choice([*re.finditer(pattern, text)]) for _ in range(2))
    new = rng.choice(
        ["", "", f"{piece[0]} {piece[0]}", f"{other[0]} {piece[0]}", rng.choice(MARKS)]
    )
    return text[: piece.start()] + new + text[piece.end() :]


def may_go(gone, come, before, language, error):
    """`gone` and `come` are the words of one place, and `before` all those of the broken text."""
    literals, text = language.lexer.literals, " ".join(["", *before, ""])
    has_same_letters = "".join(gone).lower() == "".join(come).lower()
    is_syntax = all(word in literals or keyword.iskeyword(word) for word in gone + come)
    is_respelt = len(gone) == len(come) == 1 and come[0] in (*literals, *before)
    is_copy = not come and f" {' '.join(gone * 2)} " in text
    is_copy |= not come and "also on line" in error.message and text.count(" ".join(gone)) > 1
    is_stray_key = not come and len(gone) == 1 and len(gone[0]) <= 2 and before.count(gone[0]) == 1
    return has_same_letters or is_syntax or is_respelt or is_copy or is_stray_key


@pytest.mark.parametrize("name", ["python", "javascript", "java", "go", "json", "toml"])
def test_what_may_be_written_keeps_every_word_in_its_place_and_role(name):
    rng, language = random.Random(name), languages.load(name)
    texts, checked = [*filter(is_plain, valid_texts(name))], 0
    for _ in range(120):
        broken = damaged(rng.choice(texts), rng)
        errors = errors_of(name, broken, top=5, unsafe_fixes=True) if is_plain(broken) else ()
        for error, repair in ((e, r) for e in errors for r in e.repairs if r.applicable):
            old, new = words(broken), words(result := apply_repairs(broken, [repair]))
            before, after = ([word for word, _ in side] for side in (old, new))
            for tag, a, b, c, d in SequenceMatcher(None, before, after, False).get_opcodes():
                if tag != "equal":
                    assert may_go(before[a:b], after[c:d], before, language, error), (
                        broken,
                        result,
                    )
                elif is_plain(result) and not language.is_data:  # only prose may get quotes
                    recast = [
                        word for word, role in set(old[a:b]) - set(new[c:d]) if role == "code"
                    ]
                    in_use = [
                        w for w in recast if (w, "code") in new and w not in language.lexer.literals
                    ]
                    assert 2 * len(in_use) <= len(recast), (broken, result)
            checked += 1
    assert checked > 30
