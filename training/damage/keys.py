"""Mistakes of one key or one line, for languages whose tokens hide most of their marks."""

import re
import string

from tidyhook.text.splices import Splice
from training.damage.sample import Sample, insert

_MARK = r"""[()\[\]{}<>"'`;:=/$,]"""
_CLOSING_LINE = r"(?m)^[ \t]*(?:[)}\]]+[,;]?|end\)?,?|fi|done|esac|;;|</[\w:.-]+>)\n"
_CONFUSED = {
    '"': "'”",
    "'": '"’',
    ")": "}]",
    "}": ")]",
    ";": ":,",
    ":": ";=",
    ">": "<?.",
    "/": "\\",
}


def _match(s: Sample, pattern: str) -> re.Match[str]:
    return s.choice(re.finditer(pattern, s.text))


def _any_mark(s: Sample) -> re.Match[str]:
    """Each mark that the text has is as likely as any other."""
    return _match(s, re.escape(s.choice(sorted({*re.findall(_MARK, s.text)}))))


def lost_mark(s: Sample) -> list[Splice]:
    return [Splice(*(_match(s, _MARK) if s.rng.random() < 0.5 else _any_mark(s)).span(), "")]


def extra_mark(s: Sample) -> list[Splice]:
    mark = _any_mark(s)
    return [
        insert(mark.end() if s.rng.random() < 0.6 else _match(s, r"(?<=\S)\n").start(), mark[0])
    ]


def wrong_mark(s: Sample) -> list[Splice]:
    mark = _any_mark(s)
    return [Splice(*mark.span(), s.choice(_CONFUSED.get(mark[0], "")))]


def lost_space(s: Sample) -> list[Splice]:
    return [Splice(*_match(s, r"(?<=\S) (?=\S)").span(), "")]


def early_semicolon(s: Sample) -> list[Splice]:
    """`border: 1px; solid red;`"""
    return [insert(_match(s, r"(?<=\w)(?= [\w#][^\n;{}]*;)").start(), ";")]


def mistyped_word(s: Sample) -> list[Splice]:
    at = s.rng.randrange(*_match(s, r"[A-Za-z]{2,}").span())
    letter = s.choice(string.ascii_lowercase)
    return [Splice(at, at + 1, s.choice(["", letter, s.text[at] + letter, s.text[at].swapcase()]))]


def lost_closing_line(s: Sample) -> list[Splice]:
    return [Splice(*_match(s, _CLOSING_LINE).span(), "")]


def doubled_closing_line(s: Sample) -> list[Splice]:
    line = _match(s, _CLOSING_LINE)
    return [insert(line.start(), line[0])]


def lost_end_tag(s: Sample) -> list[Splice]:
    """`<a>1</a>` → `<a>1`"""
    return [Splice(*_match(s, r"(?<=\S)</[\w:.-]+>").span(), "")]


def other_end_tag(s: Sample) -> list[Splice]:
    """A line was copied, and only its start tag renamed."""
    names = r"(?<=</)[\w:.-]+"
    return [Splice(*_match(s, names).span(), _match(s, names)[0])]


def crossed_end_tags(s: Sample) -> list[Splice]:
    """`<b><i>a</b></i>`"""
    tags = _match(s, r"(</[\w:.-]+>)(</[\w:.-]+>)")
    return [Splice(*tags.span(), tags[2] + tags[1])]


def mistyped_end_tag(s: Sample) -> list[Splice]:
    """`<height>2</hieght>`"""
    name = _match(s, r"(?<=</)[A-Za-z]{3,}")
    at = s.rng.randrange(name.start(), name.end() - 1)
    pair = s.text[at : at + 2]
    return [Splice(at, at + 2, s.choice([pair[::-1], pair[0], pair.swapcase()]))]


def bare_ampersand(s: Sample) -> list[Splice]:
    entity = _match(s, r"&(?:amp|lt);")
    return [Splice(*entity.span(), "&" if entity[0] == "&amp;" else "<")]
