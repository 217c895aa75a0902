import random
import sys

import pytest

from tidyhook import languages
from tidyhook.files import encoding

PYTHON = "# café\nif ready⟦:⟧\n    print('é')\n"
JSON = '{\n  "é": [1⟦,⟧ 2]\n}\n'
TOML = '# é\n[server⟦]⟧\nname = "é"\n'


def saved(text, codec):
    """Return the bytes of a file without and with the part in ⟦⟧."""
    head, rest = text.split("⟦")
    missing, tail = rest.split("⟧")
    return (head + tail).encode(codec), (head + missing + tail).encode(codec)


@pytest.mark.parametrize(
    ("name", "text", "codec"),
    [
        ("a.py", PYTHON, "utf-8-sig"),
        ("A.PY", PYTHON.replace("\n", "\r\n"), "utf-8"),
        ("a.py", PYTHON.replace("\n", "\r"), "utf-8"),
        ("a.py", PYTHON.replace("\n", "\r\n", 1).rstrip(), "utf-8"),
        ("a.py", "\f\n" + PYTHON.replace("    ", "\t"), "utf-8"),
        ("a.py", "# -*- coding: latin-1-unix -*-\n" + PYTHON, "latin-1"),
        ("a.py", "#!/bin/python\r# coding=cp1252\r# €\r" + PYTHON.replace("\n", "\r"), "cp1252"),
        ("a.py", "if '𝛑三e\u0301'⟦:⟧\n    pass\n", "utf-8"),
        ("a.json", JSON, "utf-8-sig"),
        ("a.json", JSON, "utf-16"),
        ("a.json", "\ufeff" + JSON.replace("\n", "\r\n"), "utf-16-be"),
        ("a.json", JSON, "utf-16-le"),
        ("a.json", JSON, "utf-32"),
        ("a.toml", TOML, "utf-8-sig"),
        ("a.js", "// café\nconst año = f(/é+/, 'ü'⟦)⟧;\nconst aéo = 1;\n", "latin-1"),
        ("A.java", "// café\nclass A {\n  char c = 'é'⟦;⟧\n  int b;\n}\n", "latin-1"),
        ("a.php", "<?php\n// привет\n$имя = 'да'⟦;⟧\necho $имя;\n", "cp1251"),
        ("a.lua", "-- café\nprint('é'⟦)⟧\n", "latin-1"),
        ("a.css", "/* café */\n.é {\n  color: red;⟦\n}⟧\n\nb {\n  top: 0;\n}\n", "latin-1"),
        ("a.sh", "# café\nif true; then\n  echo é⟦\nfi⟧\necho done\n", "latin-1"),
        ("a.md", "---\ntitle: café\ntags: [a, b⟦]⟧\n---\nCafé\n", "latin-1"),
        ("a.xml", "<?xml version='1.0' encoding='ISO-8859-1'?>\n<a>é</a⟦>⟧\n", "latin-1"),
        ("a.xml", "<?xml version='1.0' encoding='UTF-16'?>\n<a>é</a⟦>⟧\n", "utf-16"),
        ("a b\udce9.toml", TOML.replace("\n", "\r\n"), "utf-8"),
    ],
)
def test_a_repair_keeps_the_form_of_the_file(write, git, command, name, text, codec):
    if sys.platform != "linux" and not name.isprintable():
        pytest.skip("this file system takes only UTF-8 names")
    broken, fixed = saved(text, codec)
    path = write(name, broken)

    (error,) = command("--output-format=json").files[name]["errors"]
    (edit,) = error["repairs"][0]["edits"]
    before = text.removeprefix("\ufeff").partition("⟦")[0]
    lines = before.replace("\r\n", "\n").replace("\r", "\n").split("\n")
    assert (edit["start"], edit["line"]) == (len(before), len(lines))
    assert edit["column"] == len(lines[-1]) + 1

    git("apply", "--whitespace=nowarn", stdin=command("--diff").stdout)
    assert path.read_bytes() == fixed
    write(name, broken)
    assert (command("--fix").status, path.read_bytes()) == (0, fixed)
    assert command().status == 0


@pytest.mark.parametrize(
    ("name", "data", "complaint"),
    [
        ("a.py", b"a = 1\r\nb = 'caf\xe9'\n", "2:9: byte 0xe9 is not valid UTF-8"),
        ("a.py", b"a = 1\n# coding: latin-1\nb = '\xe9'\n", "name its encoding in a coding line"),
        ("a.py", b"# coding: ascii\nb = '\xc3\xa9'\n", "byte 0xc3 is not valid ASCII"),
        ("a.py", b"# coding: uft-8\n", "unknown encoding, 'uft-8'"),
        ("a.py", b"# coding: hex\n", "unknown encoding, 'hex'"),
        ("a.py", b"\xef\xbb\xbf# coding: latin-1\n", "the byte-order mark says UTF-8"),
        ("a.py", "a = 1\n".encode("utf-16"), "the file is UTF-16, which python does not allow"),
        ("a.toml", "a = 1\n".encode("utf-16-le"), "the file is UTF-16, which toml does not allow"),
        ("a.toml", b"a = 1\rb = 2\r", "a line ends in CR alone"),
        ("a.json", b'"\xe9"', "1:2: byte 0xe9 is not valid UTF-8"),
        ("a.json", "[1]".encode("utf-16")[:-1], "is not valid UTF-16"),
        ("a.xml", b"<a>caf\xe9</a>", "1:7: byte 0xe9 is not valid UTF-8"),
        ("a.xml", b"<?xml version='1.0' encoding='utf-16'?><a/>", "but the file is UTF-8"),
        ("a.xml", "<?xml version='1.0' encoding='UTF-8'?><a/>".encode("utf-16"), "file is UTF-16"),
        ("a.xml", b"<?xml version='1.0' encoding='UFT-8'?><a/>", "unknown encoding, 'UFT-8'"),
        ("a.js", b"f(\x93a\x94);\n", "1:"),
    ],
)
def test_a_refused_form_is_named_and_left_alone(write, command, name, data, complaint):
    path = write(name, data)
    result = command("--fix", "--output-format=concise")
    assert (result.status, path.read_bytes()) == (1, data)
    assert complaint in result.out


def test_an_encoding_that_does_not_round_trip_is_not_written(write, command):
    data = b"# coding: cp932\n# \x87\x90\nif x\n    pass\n"  # one of two spellings of a sign
    path = write("a.py", data)
    result = command("--fix")
    assert (result.status, path.read_bytes()) == (2, data)
    assert "would change more than the repair" in result.out


def test_where_any_encoding_is_allowed_a_valid_file_passes(write, command):
    write("A.java", b"class A { int a\xf1o; } // caf\xe9\n")
    write("b.ts", "let b = 1;\n".encode("utf-16"))
    write("c.php", "<?php\nfunction да() {}\nfunction ад() {}\n".encode("cp1251"))
    result = command("--output-format=json")
    assert (result.status, result.files) == (0, {})


@pytest.mark.parametrize("codec", ["cp932", "gbk"])
def test_a_letter_of_two_bytes_is_not_taken_for_an_error(write, command, codec):
    valid = "class A {\n  String a = \"表\";\n  char b = '中';\n  int c;\n}\n"
    write("A.java", valid.encode(codec))
    broken = write("B.java", data := valid.replace("c;", "c").encode(codec))
    result = command("--fix", "--output-format=json")
    assert result.files["A.java"]["status"] == "skipped"
    assert ([e["line"] > 3 for e in result.files["B.java"]["errors"]], broken.read_bytes()) == (
        [True],
        data,
    )


def test_binary_data_is_told_from_text_with_a_stray_nul():
    for data in (random.Random(0).randbytes(4000), bytes(100), b"\0\5\26\7\0\2\0\0Mac OS X"):
        with pytest.raises(encoding.UnreadableError):
            encoding.decode(data, languages.load("python"))
    assert encoding.decode(b"x = 1\0\n", languages.load("python")).text == "x = 1\0\n"
