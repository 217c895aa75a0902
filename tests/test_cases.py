"""`--fix` on the files in cases/, byte for byte, in each form that people save them in.

A case starts with `=== NAME`. In its text, ⟦old¦new⟧ marks what must change. After the name,
`broken` or `skipped` is the status that the file must get, `untouched` allows either, and
`optional` allows the marked repair to be declined. The cases are model-written.
"""

import re
from pathlib import Path

import pytest

MARK = re.compile("⟦(.*?)¦(.*?)⟧", re.DOTALL)
FORMS = {
    "plain": ("", str.encode),
    "crlf": ("", lambda text: text.replace("\n", "\r\n").encode()),
    "cr": ((".py", ".json"), lambda text: text.replace("\n", "\r").encode()),
    "unfinished": ("", lambda text: text.rstrip("\n").encode()),
    "bom": ((".py", ".json", ".toml", ".js", ".ts"), lambda text: text.encode("utf-8-sig")),
    "wide": ((".py", ".toml"), lambda text: f"# 𝛑 ≈ 三 e\u0301\n{text}".encode()),
    "utf-16": (".json", lambda text: text.encode("utf-16")),
}


def read_cases():
    for path in sorted(Path(__file__).with_name("cases").glob("*.txt")):
        parts = re.split(
            r"(?m)^=== (.+?)(?: (broken|skipped|untouched|optional))?\n", path.read_text("utf-8")
        )[1:]
        for name, status, text in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
            before, after = MARK.sub(r"\1", text), MARK.sub(r"\2", text)
            status = status or ("fixed" if before != after else None)
            yield pytest.param(name, status, before, after, id=f"{path.stem}/{name}")


@pytest.mark.parametrize(("name", "status", "before", "after"), list(read_cases()))
def test_case(write, command, name, status, before, after):
    forms = {
        f"{form}/{name}": encode
        for form, (suffixes, encode) in FORMS.items()
        if name.endswith(suffixes) and (status == "fixed" or form == "plain")
    }
    paths = {path: write(path, encode(before)) for path, encode in forms.items()}
    run = command("--fix", "--jobs", "1", "--budget", "60", "--output-format", "json", *forms)
    for path, encode in forms.items():
        found = run.files.get(path, {}).get("status"), paths[path].read_bytes()
        allowed = {
            "untouched": [
                (any_status, encode(before)) for any_status in (None, "broken", "skipped")
            ],
            "optional": [("fixed", encode(after)), ("broken", encode(before))],
        }
        assert found in allowed.get(status, [(status, encode(after))]), path
