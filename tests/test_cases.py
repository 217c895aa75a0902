"""`--fix` on the files in cases/, byte for byte, in each form that people save them in.

A case starts with `=== NAME`. In its text, ⟦old¦new⟧ marks what must change. After the name,
`broken` or `skipped` is the status that the file must get, `untouched` allows either, `optional`
allows the marked repair to be declined, `passes` asks that no error be reported, and `found` that
one be. The files whose names end in `strict` run with `--strict`. All are model-written.

The library must give the same errors and the same text as the command, except where that has more
to go by: a project's settings, or bytes that contradict XML's declaration.
"""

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


def read_cases():
    for path in sorted(Path(__file__).with_name("cases").glob("*.txt")):
        projects = {}  # a valid pyproject.toml is there for the cases beside it
        parts = re.split(
            r"(?m)^=== (.+?)(?: (broken|skipped|untouched|passes|optional|found))?\n",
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
                path.stem.endswith("strict"),
                name,
                status,
                before,
                after,
                id=f"{path.stem}/{name}",
            )


@pytest.mark.parametrize(
    ("project", "strict", "name", "status", "before", "after"), list(read_cases())
)
def test_case(write, command, project, strict, name, status, before, after):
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
        found = run.files.get(path, {}).get("status"), paths[path].read_bytes()
        allowed = {
            "untouched": [
                (any_status, encode(before)) for any_status in (None, "broken", "skipped")
            ],
            "passes": [(None, encode(before)), ("skipped", encode(before))],
            "optional": [("fixed", encode(after)), ("broken", encode(before))],
            "found": [("broken", found[1]), ("fixed", found[1])],
        }
        assert found in allowed.get(status, [(status, encode(after))]), path

    plain = f"plain/{name}"
    errors = run.files.get(plain, {}).get("errors", [])
    needs_file = project or any("the declaration says" in error["message"] for error in errors)
    if (by_path(name) or by_shebang(before.encode())) and not needs_file:
        options = {"filename": plain, "strict": strict, "budget": 60}
        assert tidyhook.fix(before, **options).encode() == paths[plain].read_bytes()
        told = [(error.line, error.message) for error in tidyhook.check(before, **options)]
        assert told == [(error["line"], error["message"]) for error in errors]
