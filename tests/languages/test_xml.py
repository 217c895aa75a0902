"""XML's verdict and messages. Its repairs are in cases/xml.txt."""

import subprocess
import sys

import pytest

import tidyhook
from tidyhook import languages
from tidyhook.languages.xml.abridging import cuts
from tidyhook.repair.locating import locate
from tidyhook.text.splices import Splice, spliced

XML = languages.load("xml")
UNUSUAL = [
    "<a/>",
    "<é:ß x:y = '\"' z=\"'>\"\n/>",
    "<?xml version='1.0'?><!-- a - b --><?p ? > ?><a>]] > &#x3c;<![CDATA[<&]]]]></a\n><!---->",
    "<!DOCTYPE a [<!-- it's ] --><!ENTITY b ']><c/>'>]><a>&b;</a>",
]


@pytest.mark.parametrize("text", UNUSUAL)
def test_expat_and_our_grammar_take_what_is_well_formed(text):
    assert XML.fault(text) is None
    assert XML.parse(text).parses


@pytest.mark.parametrize(
    ("text", "column", "message"),
    [
        ("<a>é😀<b></a>", 9, "expected </b>, not </a>"),
        ("<a><b/>", 8, "the text ends without </a>"),
        ("<a/></a>", 5, "</a> closes nothing"),
        ("<a>b && c</a>", 6, "a '&' that begins no reference"),
        ("<a>&b;</a>", 4, "the entity &b; is not declared"),
        ("<a>1 < 2</a>", 6, "a '<' that begins no tag"),
        ("<a><b c/></a>", 4, "malformed tag"),
        ("<a>\x01</a>", 4, "XML does not allow the character U+0001"),
        ("<a>]]></a>", 4, "']]>' outside a CDATA section"),
        ("<a><![CDATA[b</a>", 4, "a CDATA section has no ']]>'"),
        ("<a/><a/>", 5, "more follows the end of the root element"),
        ("<!-- a -->", 11, "there is no root element"),
    ],
)
def test_a_fault_is_named_at_its_start(text, column, message):
    fault = XML.fault(text)
    assert (fault.offset + 1, fault.message) == (column, message)


def test_no_external_entity_or_dtd_is_read(write, command):
    write("part.txt", "<unclosed")
    write("rules.dtd", "<!BROKEN")
    write("a.xml", '<!DOCTYPE a SYSTEM "rules.dtd" [<!ENTITY b SYSTEM "part.txt">]><a>&b;</a>')
    assert command("--output-format=json").files == {}


@pytest.mark.parametrize("root", ["<a>&e9;</a>", '<a b="&e9;"/>'])
def test_an_expansion_bomb_is_refused(root):
    levels = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(9))
    (error,) = tidyhook.check(f'<!DOCTYPE a [<!ENTITY e0 "laugh">{levels}]>{root}', "xml")
    assert (error.message, error.repairs) == ("its entities expand far too much", ())


def test_utf_16_is_repaired_as_it_was_saved(write, command):
    text = '<?xml version="1.0" encoding="UTF-16"?>\r\n<a>é {} ü</a>\r\n'
    path = write("a.xml", text.format("&").encode("utf-16"))
    assert command("--fix").status == 0
    assert path.read_bytes() == text.format("&amp;").encode("utf-16")


def test_a_valid_file_loads_no_search():
    script = (
        "import sys, tidyhook; tidyhook.check('<a/>', 'xml');"
        "assert not {'numpy', 'llvmlite', 'rich'} & {*sys.modules}"
    )
    subprocess.run([sys.executable, "-c", script], check=True)


def test_a_file_is_read_and_written_in_the_encoding_that_it_declares(write, command):
    text = '<?xml version="1.0" encoding="ISO-8859-1"?>\n<a>café {} thé</a>\n'
    path = write("a.xml", text.format("&").encode("latin-1"))
    assert command("--fix").status == 0
    assert path.read_bytes() == text.format("&amp;").encode("latin-1")


def shop(items):
    return (
        "<shop>\n" + "".join(f"  <item>\n    {item}\n  </item>\n" for item in items) + "</shop>\n"
    )


def test_an_end_tag_is_put_back_far_above_the_error(write, command):
    whole = shop(f"<name>{number}</name>" for number in range(3000))
    path = write("a.xml", whole.replace("<name>1500</name>\n  </item>", "<name>1500</name>"))
    assert command("--fix", "--budget=60").status == 0
    assert path.read_text() == whole


def test_abridging_keeps_the_error_and_drops_what_is_far_from_it():
    def abridged(size):
        text = shop(["<a/>"] * size + ["<lamp></chair>"] + ["<a/>"] * size)
        return spliced(text, cuts(text, text.index("</chair>"), []))

    assert abridged(1000) == abridged(10_000)
    assert XML.fault(abridged(1000)).message == "expected </lamp>, not </chair>"
    assert XML.fault(abridged(1000).replace("chair", "lamp")) is None


def test_a_close_rival_is_the_second_suggestion():
    (error,) = tidyhook.check("<shop>\n  <cost>2</price>\n</shop>\n", "xml")
    titles = [repair.title for repair in error.repairs[:2]]
    assert titles == ["close <cost> here", "make its start <price>"]


def test_a_fault_that_has_no_repair_keeps_its_reason():
    parsed = XML.parse("<a/>\n<b/>\n")
    fault, _ = locate(parsed, XML.fault(parsed.text), XML.fault)
    assert "need one root" in fault.reason


def test_one_byte_order_mark_is_allowed_and_a_second_is_not():
    assert not tidyhook.check("\ufeff<a/>", "xml")
    (error,) = tidyhook.check("\ufeff\ufeff<a>\n  <b/>\n</a>\n", "xml")
    assert error.message == "a second byte order mark"


@pytest.mark.parametrize(
    ("text", "is_valid"),
    [
        ('<județ ș="1" ț="2"></județ>', True),
        ("<項目１><\U00020000 a\u203f=''/></項目１>", True),
        ("<ș></ț>", False),
        ('<a ț="1" ț="2"/>', False),
        ("<\u203fa/>", False),
        ("<a×/>", False),
    ],
)
def test_names_are_those_of_the_fifth_edition(text, is_valid):
    assert (XML.fault(text) is None) == is_valid
    assert not is_valid or tidyhook.check(text, "xml", strict=True) == ()


def test_a_property_list_keeps_its_control_characters():
    text = "<plist><string>\x1b[A</string></plist>"
    assert tidyhook.check(text, "xml") == ()
    (error,) = tidyhook.check(text.replace("</string>", ""), "xml")
    assert (error.message, error.repairs) == ("expected </string>, not </plist>", ())


@pytest.mark.parametrize(
    "text",
    [
        "<b:a/>",
        '<a xmlns:c="u"><c:d xml:lang="e:f" b:g=""/></a>',
        '<a><c xmlns:b="u"/><b:c/></a>',
    ],
)
def test_an_undeclared_prefix_is_an_error_only_under_strict(text):
    assert tidyhook.check(text, "xml") == ()
    (error,) = tidyhook.check(text, "xml", strict=True)
    assert error.message.startswith("the prefix 'b' is not declared")


def effect_of(text, old, new):
    at = text.index(old)
    return XML.effect(XML.parse(text).tokens, 0, (Splice(at, at + len(old), new),))


def test_the_effect_shows_that_an_element_is_lost():
    text = "<svg><g><path/></svg>"
    assert effect_of(text, "<g>", "").entries < effect_of(text, "</svg>", "</g></svg>").entries


def test_the_effect_shows_a_name_that_repeats_nowhere_else():
    text = "<story><title>a</title><title>b</short></story>"
    assert effect_of(text, "</short>", "</title>").odd_siblings == 1
    assert effect_of(text, "<title>b", "<short>b").odd_siblings == 0
