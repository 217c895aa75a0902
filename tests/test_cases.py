"""`--fix` on the files in cases/, byte for byte, in each form that people save them in.

A case starts with `=== NAME`. In its text, ⟦old¦new⟧ marks the repair that must come first, and
that no rule may hold back. Only basics.txt runs with the thresholds of confidence. A word after the
name says otherwise:

    optional          the marked repair must come first, but a rule may hold it back
    missed            the error is reported, but the marked repair does not yet come first
    broken, skipped   the file gets that status, and a rule lets nothing unmarked be written
    untouched         the same, with either status or none
    passes            no error is reported

The files whose names end in `strict` run with `--strict`. All are model-written.

The library must give the same errors and the same text as the command, except where that has more
to go by: a project's settings, or bytes that contradict XML's declaration.
"""

import json
import re
from pathlib import Path

import pytest

import tidyhook
from tidyhook.identify.names import by_path, by_shebang

MARK = re.compile("⟦(.*?)¦(.*?)⟧", re.DOTALL)
FORMS = {
    "plain": ("", str.encode),
    "crlf": ("", lambda text: text.replace("\n", "\r\n").encode()),
    "cr": ((".py", ".json"), lambda text: text.replace("\n", "\r").encode()),
    "unfinished": ("", lambda text: text.rstrip("\n").encode()),
    "bom": (
        (".py", ".json", ".toml", ".js", ".ts", ".yaml"),
        lambda text: text.encode("utf-8-sig"),
    ),
    "wide": ((".py", ".toml", ".yaml"), lambda text: f"# 𝛑 ≈ 三 e\u0301\n{text}".encode()),
    "utf-16": (".json", lambda text: text.encode("utf-16")),
}
STATUSES = {"untouched": [None, "broken", "skipped"], "passes": [None, "skipped"]}


def with_first_repairs(data, report):
    codec = json.detect_encoding(data)
    text = data.decode(codec)
    firsts = (repair for error in report.get("errors", []) for repair in error["repairs"][:1])
    edits = [edit for repair in firsts for edit in repair["edits"]]
    for edit in sorted(edits, key=lambda edit: (edit["start"], edit["end"]))[::-1]:
        text = text[: edit["start"]] + edit["text"] + text[edit["end"] :]
    return text.encode(codec)


def read_cases():
    for path in sorted(Path(__file__).with_name("cases").glob("*.txt")):
        projects = {}  # a valid pyproject.toml is there for the cases beside it
        parts = re.split(
            r"(?m)^=== (.+?)(?: (broken|skipped|untouched|passes|optional|missed))?\n",
            path.read_text("utf-8"),
        )[1:]
        for name, status, text in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
            # A file named `a.py brokn` would be of no language, and so pass unchecked.
            assert " " not in Path(name).suffix, f"{path.name}: unknown status in {name!r}"
            before, after = MARK.sub(r"\1", text), MARK.sub(r"\2", text)
            status = status or ("fixed" if before != after else None)
            if name.endswith("/pyproject.toml") and not status:
                projects[Path(name).parent] = before
            project = projects.get(Path(name).parent)
            yield pytest.param(
                project,
                path.stem,
                name,
                status,
                before,
                after,
                id=f"{path.stem}/{name}",
                marks=[pytest.mark.thresholds] * (path.stem == "basics" or before == after),
            )


@pytest.mark.parametrize(
    ("project", "group", "name", "status", "before", "after"), list(read_cases())
)
def test_case(write, command, project, group, name, status, before, after):
    strict = group.endswith("strict")
    forms = {
        f"{form}/{name}": encode
        for form, (suffixes, encode) in FORMS.items()
        if name.endswith(suffixes) and (status == "fixed" or form == "plain")
    }
    for path in forms if project else ():
        write(Path(path).with_name("pyproject.toml"), project)
    paths = {path: write(path, encode(before)) for path, encode in forms.items()}
    options = ["--jobs=1", "--budget=60", "--output-format=json", *["--strict"] * strict]
    run = command("--fix", *options, *forms)
    for path, encode in forms.items():
        report, written = run.files.get(path, {}), paths[path].read_bytes()
        if status == "missed":
            assert report.get("errors"), path
            assert with_first_repairs(encode(before), report) != encode(after), "it comes first"
        elif status == "optional":
            assert with_first_repairs(encode(before), report) == encode(after), path
            assert report["status"] == "broken" or written == encode(after), path
        else:
            assert written == encode(after), path
            assert report.get("status") in STATUSES.get(status, [status]), path

    plain = f"plain/{name}"
    errors = run.files.get(plain, {}).get("errors", [])
    needs_file = project or any("the declaration says" in error["message"] for error in errors)
    if (by_path(name) or by_shebang(before.encode())) and not needs_file:
        options = {"filename": plain, "strict": strict, "budget": 60}
        assert tidyhook.fix(before, **options).encode() == paths[plain].read_bytes()
        told = [(error.line, error.message) for error in tidyhook.check(before, **options)]
        assert told == [(error["line"], error["message"]) for error in errors]
