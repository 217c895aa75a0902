"""Mistakes in punctuation, brackets and words."""

import re
import string

from tidyhook.text.lexing.roles import Role
from tidyhook.text.splices import Splice
from training.damage.sample import Sample, insert

OPENERS, CLOSERS = "([{", ")]}"
_CONFUSED = {
    ",": ". ; ; : ，",
    ";": ", : . ；",
    ":": "; = = , ：",
    "=": ": == : -",
    "==": "=",
    ".": ", ..",
    "=>": "-> = >",
    "->": "=> > :",
    "::": ": .",
    ":=": ": ==",
}
_LOOK_ALIKES = {
    "(": "（",
    ")": "）",
    ",": "，",
    ":": "：",
    ";": "；",
    "-": "–−",
    "=": "＝",
    "*": "×",
}


def missing_comma(s: Sample) -> list[Splice]:
    def needed(index: int) -> bool:
        return s.ends_line(index) and s.names[s.tokens.written(index + 1, 1)] not in CLOSERS

    if s.rng.random() < 0.15:
        inline = [i for i in s.written if s.names[i] == "," and not s.ends_line(i)]
        before = s.choice(sorted({s.names[index - 1] for index in inline}))
        return [s.drop(s.choice(index for index in inline if s.names[index - 1] == before))]
    return [s.drop(s.mostly(0.9, ",", s.ends_line if s.language.name == "go" else needed))]


def trailing_comma(s: Sample) -> list[Splice]:
    last = s.tokens.written(s.mostly(0.9, "]}", s.leads) - 1, -1)
    return [insert(s.ends[last], ",")]


def missing_semicolon(s: Sample) -> list[Splice]:
    return [s.drop(s.mostly(0.9, ";", s.ends_line))]


def missing_colon(s: Sample) -> list[Splice]:
    return [s.drop(s.token(":"))]


def _constants(s: Sample) -> list[str]:
    return [s.lexer.names[kind] for kind in s.lexer.having(Role.CONSTANT)]


def missing_token(s: Sample) -> list[Splice]:
    def spelt(index: int) -> bool:
        return s.names[index] in s.lexer.literals and s.names[index] not in _constants(s)

    return [s.drop(s.token(where=spelt))]


def missing_value(s: Sample) -> list[Splice]:
    def whole(index: int) -> bool:
        last = s.ends_line(index) or s.names[index + 1] in ",;)]}"
        return last and s.names[index - 1] in (":", "=", "==", "+")

    return [s.replace(s.token(["STRING", "NUMBER", "NAME", *_constants(s)], whole), "")]


def missing_closer(s: Sample) -> list[Splice]:
    index = s.mostly(0.4, CLOSERS, lambda i: s.leads(i) or s.names[i - 1] in CLOSERS)
    start, end = s.line(index)
    if (
        s.text[start:end].strip()[1:] in (",", ";", ");")
        and s.leads(index)
        and s.rng.random() < 0.6
    ):
        return [Splice(start, end + 1, "")]
    return [s.drop(index)]


def missing_opener(s: Sample) -> list[Splice]:
    return [s.drop(s.mostly(0.4, OPENERS, s.ends_line))]


def extra_closer(s: Sample) -> list[Splice]:
    index = s.token(CLOSERS)
    start, end = s.line(index)
    if s.leads(index) and len(s.text[start:end].strip()) < 3 and s.rng.random() < 0.7:
        margin = s.margin(index)
        return [insert(start, f"{margin}{s.choice(['', '  ', '    '])}{s.names[index]}\n")]
    if s.rng.random() < 0.4:
        index = s.token(
            ["NAME", "STRING", "NUMBER", *CLOSERS],
            lambda i: s.ends_line(i) or s.names[i + 1] in ",;:",
        )
        return [insert(s.ends[index], s.choice("))]}"))]
    return [insert(s.ends[index], s.names[index])]


def wrong_bracket(s: Sample) -> list[Splice]:
    index = s.token(CLOSERS if s.rng.random() < 0.75 else OPENERS)
    shapes = CLOSERS if s.names[index] in CLOSERS else OPENERS
    return [s.replace(index, s.choice(shapes.replace(s.names[index], "")))]


def wrong_pair(s: Sample) -> list[Splice]:
    index = s.token(OPENERS)
    shape = s.choice(n for n in range(3) if OPENERS[n] != s.names[index])
    return [
        s.replace(index, OPENERS[shape]),
        s.replace(s.tokens.nesting.partners[index], CLOSERS[shape]),
    ]


def missing_pair(s: Sample) -> list[Splice]:
    """`["a": 1]`, for `[{"a": 1}]`"""
    index = s.token(OPENERS, bool)
    return [s.drop(index), s.drop(s.tokens.nesting.partners[index])]


def swapped_marks(s: Sample) -> list[Splice]:
    index = s.token(CLOSERS, lambda i: s.names[i + 1] in ",;:)]}" and s.ends[i] == s.starts[i + 1])
    return [s.replace(index, s.names[index + 1]), s.replace(index + 1, s.names[index])]


def wrong_mark(s: Sample) -> list[Splice]:
    index = s.token([s.choice(name for name in _CONFUSED if name in s.names)])
    new = s.choice(_CONFUSED[s.names[index]].split())
    tight = new == ":" and s.text[s.starts[index] - 1] == " " and s.rng.random() < 0.7
    return [Splice(s.starts[index] - tight, s.ends[index], new)]


def doubled_token(s: Sample) -> list[Splice]:
    index = s.mostly(0.6, s.lexer.literals, lambda i: s.names[i] in ",.:(={")
    return [insert(s.ends[index], " " * s.names[index].isalpha() + s.names[index])]


def mark_at_line_end(s: Sample) -> list[Splice]:
    mark = s.choice(
        [",", ",", ";", ";", ".", ":", " +", " +", " +", " or", " and", " &&", " \\", " -", " %"]
    )
    return [insert(s.ends[s.token(where=s.ends_line)], mark)]


def stray_letter(s: Sample) -> list[Splice]:
    letter = s.choice(string.ascii_lowercase + "iiswxq`~/\\.*'§²ç")
    index = s.mostly(0.8, (), lambda i: s.ends_line(i) or s.leads(i))
    if s.ends_line(index) and (not s.leads(index) or s.rng.random() < 0.6):
        return [insert(s.ends[index], s.choice(["", "", "", " ", "\n"]) + letter)]
    return [insert(s.choice([s.starts[index], s.line(index)[0]]), letter)]


def misspelt_keyword(s: Sample) -> list[Splice]:
    word = s.choice(
        sorted({name for name in s.names if name.isalpha() and name in s.lexer.literals})
    )
    at, letter = s.rng.randrange(len(word)), s.choice(string.ascii_lowercase)
    slips = [
        word[:at] + word[at + 1 :],
        word[:at] + word[at + 1 : at + 2] + word[at] + word[at + 2 :],
        word[:at] + word[at + 1 : at + 2] + word[at] + word[at + 2 :],
        word[:at] + letter + word[at + 1 :],
        word[:at] + s.choice([letter, word[at]]) + word[at:],
        word.swapcase() if s.rng.random() < 0.2 else word[0].swapcase() + word[1:],
    ]
    return [s.replace(s.token([word]), s.choice(slips))]


def capital_value(s: Sample) -> list[Splice]:
    index = s.token(["true", "false", "null"])
    return [s.replace(index, s.choice([str.title, str.title, str.upper])(s.names[index]))]


def foreign_word(s: Sample) -> list[Splice]:
    typed, meant = s.choice(
        (typed, meant)
        for typed, spellings in s.manifest.aliases.items()
        for meant in spellings
        if meant in s.names and typed.isalpha() <= meant.isalpha()
    )
    return [s.replace(s.token([meant]), typed)]


def split_name(s: Sample) -> list[Splice]:
    """`row Count`"""
    index = s.token(["NAME"], lambda i: len(s.spelling(i)) > 5 and s.text.count(s.spelling(i)) > 1)
    return [insert(s.rng.randrange(s.starts[index] + 2, s.ends[index] - 1), " ")]


def misplaced_space(s: Sample) -> list[Splice]:
    if s.rng.random() < 0.4:
        index = s.token(
            s.lexer.literals, lambda i: s.names[i].isalpha() and s.names[i + 1] == "NAME"
        )
        return [Splice(s.ends[index], s.starts[index + 1], "")]
    index = s.token(["NAME", "==", "!=", "<=", ">=", "+=", "=>"], lambda i: len(s.spelling(i)) > 1)
    word = s.spelling(index)
    at = s.rng.randrange(1, len(word))
    return [
        s.replace(
            index, word.replace("_", " ", 1) if "_" in word[1:-1] else f"{word[:at]} {word[at:]}"
        )
    ]


def look_alike(s: Sample) -> list[Splice]:
    if s.rng.random() < 0.5:
        index = s.token(_LOOK_ALIKES)
        return [s.replace(index, s.choice(_LOOK_ALIKES[s.names[index]]))]
    start = s.starts[s.token(where=lambda i: s.text[s.starts[i] - 1] == " ")]
    return [s.choice([Splice(start - 1, start, "\u00a0")] * 3 + [insert(start, "\u200b")])]


def bad_number(s: Sample) -> list[Splice]:
    index = s.token(["NUMBER"], lambda i: re.fullmatch(r"[1-9]\d?|0\.\d+", s.spelling(i)))
    word = s.spelling(index)
    return [s.replace(index, word[1:] if word[0] == "0" else f"0{word}")]
