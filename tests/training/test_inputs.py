"""The inputs of training, built from small repositories that the tests make."""

import base64
import hashlib
import json
import random
import shutil
import sys
from collections import Counter
from pathlib import Path

import pytest

sys.path.insert(0, str(Path(__file__).parents[2]))  # training/ is not installed

from tidyhook import languages
from training import clones, commits, corpus, inputs, pairs, snippets


def code(name):
    return f"def {name}(rows):\n    return [row for row in rows if row]\n"


def id_of(text):
    return hashlib.sha256(f"{text}\n".encode()).hexdigest()[:12]


def pair(broken, fixed):
    """Four lines in the source's format, for texts with a space between any two tokens."""
    texts = [base64.b64encode(text.encode()).decode() for text in (broken, fixed)]
    return "".join(f"{line}\n" for line in (broken, fixed, *texts))


def snippet_files(first, second):
    paths = [f"{snippets.FOLDER}/{name}" for name in snippets.FILES]
    return dict(zip(paths, (first, second), strict=True))


def tree(folder):
    paths = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


@pytest.fixture
def commit(git, write):
    """Return a function that commits files to the repository in a folder, and names the commit."""

    def commit(folder, files):
        git("init", "--quiet", folder)
        git("-C", folder, "config", "uploadpack.allowFilter", "true")
        for path, content in files.items():
            write(f"{folder}/{path}", content)
        git("-C", folder, "add", "--all")
        git("-C", folder, "commit", "--quiet", "--message=files")
        return git("-C", folder, "rev-parse", "HEAD").strip()

    return commit


@pytest.fixture
def fix_row(commit, git):
    """Return a function that commits a broken file and its fix, and gives the index's row."""

    def fix_row(folder, repository, language, path, broken, fixed):
        row = {"language": language, "repo": repository, "path": path, "family": "one"}
        for side, text in (("broken", broken), ("fixed", fixed)):
            name = commit(folder, {path: text})
            row[f"{side}_blob"] = git("-C", folder, "rev-parse", f"{name}:{path}").strip()
        return row | {"before_blob": "", "other_blob": "", "sort": "slip"}

    return fix_row


def use_index(monkeypatch, module, rows):
    path = Path(f"{module.__name__}.tsv").absolute()
    path.write_text("".join("\t".join(row) + "\n" for row in [rows[0], *map(dict.values, rows)]))
    monkeypatch.setattr(module, "INDEX", path)


def test_the_corpus_has_the_hand_written_files_of_the_named_commit(commit):
    files = {
        "src/kept.py": code("kept"),
        "vendor/lib.py": code("vendored"),
        "tests/fixtures/odd.py": code("fixture"),
        "api_pb2.py": code("stub"),
        "table.py": f"# Generated. DO NOT EDIT.\n{code('table')}",
        "packed.py": f"rows = {[*range(400)]}\n",
        "latin.py": code("café").encode("latin-1"),
        "other.js": "function other(rows) { return rows.filter(Boolean); }\n",
    }
    first = commit("clones/a+one", files)
    commit("clones/a+one", {"later.py": code("later")})
    second = commit("clones/b+two", {"copy.py": code("kept") + "\n", "own.py": code("own")})
    sources = [corpus.Source("python", "a/one", first), corpus.Source("python", "b/two", second)]
    corpus.build(Path("clones"), Path("out"), sources)
    assert set(tree(Path("out"))) == {
        "python/train/a+one/src/kept.py",
        "python/train/b+two/own.py",
    }
    found = corpus.files(Path("out"), languages.load("python"), "train")
    assert list(found) == [("a+one", code("kept")), ("b+two", code("own"))]


def test_one_project_cannot_fill_the_corpus_and_its_sample_is_always_the_same(commit, monkeypatch):
    monkeypatch.setitem(corpus._MORE_BYTES, "python", 4 * 10 * len(code("f00")))
    name = commit("clones/a+big", {f"{n}.py": code(f"f{n:02}") for n in range(50)})
    for out in ("first", "second"):
        corpus.build(Path("clones"), Path(out), [corpus.Source("python", "a/big", name)])
    assert len(tree(Path("first"))) == 10
    assert tree(Path("first")) == tree(Path("second"))


def test_the_corpus_has_many_projects_and_no_owner_of_the_commits():
    rows = commits.INDEX.read_text("utf-8").splitlines()[1:]
    owners = {row.split("\t")[1].partition("/")[0].lower() for row in rows}
    assert not owners & {source.repository.partition("/")[0].lower() for source in corpus.index()}
    names = [source.language for source in corpus.index()]
    assert min(map(names.count, names)) >= 8


def test_each_family_has_a_fold_or_is_in_the_fifth_that_is_set_aside():
    assert commits.families().keys() == {row["family"] for row in commits.index()}
    folds = Counter(family.fold for family in commits.families().values())
    assert folds.keys() == {None, *range(commits.FOLDS)}
    assert 0.18 < folds[None] / folds.total() < 0.22


@pytest.mark.parametrize("sort", commits.SORTS)
def test_no_family_has_more_than_a_twentieth_of_a_sort(sort):
    sizes = Counter(row["family"] for row in commits.index() if row["sort"] == sort)
    assert 20 * max(sizes.values()) <= sizes.total()


def test_no_two_commits_have_the_same_id():
    assert len({row["broken_blob"][:12] for row in commits.index()}) == len(commits.index())


def test_a_commit_is_built_with_its_line_ends_and_both_parents(fix_row):
    row = fix_row("clones/a+app", "a/app", "tsx", "ui/a.tsx", "f(<a/>\r\n", "f(<a/>)\r\n")
    sides = fix_row("clones/a+app", "a/app", "tsx", "ui/a.tsx", "ours\n", "theirs\n")
    row |= {"before_blob": sides["broken_blob"], "other_blob": sides["fixed_blob"]}
    commits.build(Path("clones"), Path("out"), [row])
    texts = "f(<a/>\r\n", "f(<a/>)\r\n", "ours\n", "theirs\n"
    expected = commits.Commit(row["broken_blob"][:12], "one", "slip", "ui/a.tsx", *texts)
    assert commits.read(Path("out"), "tsx") == [expected]
    with pytest.raises(SystemExit, match="no clone of: a/game"):
        commits.build(Path("clones"), Path("out"), [row | {"repo": "a/game"}])


def test_nothing_is_learnt_from_a_family_that_is_set_aside(write):
    by_fold = {family.fold: name for name, family in commits.families().items()}
    found = [commits.Commit("1", by_fold[n], "slip", "a.json", f"[{n}\n", "") for n in (2, None)]
    write("json.jsonl", "".join(json.dumps(commit._asdict()) + "\n" for commit in found))
    assert [pair.broken for pair in pairs.commit_pairs(Path(), "json", pairs.Source.COMMIT)] == [
        "[2\n"
    ]


def test_a_snippet_is_the_first_pair_with_its_id_whose_fix_parses(commit, monkeypatch):
    first = pair("f ( a", "f ( a ]") + pair("not wanted (", "not wanted") + pair("a b c", "a")
    second = pair("f ( a", "f ( a )") + pair("f ( a", "f") + pair("a b c", "a , b , c")
    name = commit("source", snippet_files(first, second))
    commit("source", snippet_files("", ""))  # HEAD is not what is read
    monkeypatch.setattr(snippets, "COMMIT", name)
    use_index(monkeypatch, snippets, [{"id": id_of("f ( a")}, {"id": id_of("a b c")}])
    snippets.main(["source", "out"])
    assert list(map(json.loads, Path("out").read_text().splitlines())) == [
        {
            "id": id_of("f ( a"),
            "tokens": 3,
            "distance": 1,
            "broken": "f ( a\n",
            "fixed": "f ( a )\n",
        },
        {"id": id_of("a b c"), "tokens": 3, "distance": 2, "broken": "a b c\n", "fixed": "a\n"},
    ]
    with pytest.raises(SystemExit, match="lacks 1 of the snippets"):
        snippets.build(Path("source"), Path("short"), [id_of("a b c"), id_of("absent")], name)
    assert not Path("short").exists()


@pytest.fixture
def prepare(commit, fix_row, monkeypatch, capsys):
    """Set up a repository for each step, and return a function that runs `training.inputs`."""
    commit("host/a/valid", {"old.py": code("old")})
    valid = commit("host/a/valid", {"new.py": code("new")})
    use_index(
        monkeypatch, corpus, [{"language": "python", "repository": "a/valid", "commit": valid}]
    )
    row = fix_row("host/b/slips", "b/slips", "json", "a.json", "[1 2]\n", "[1, 2]\n")
    use_index(monkeypatch, commits, [row])
    monkeypatch.setattr(commits, "index", commits.index.__wrapped__)
    files = snippet_files(pair("f ( a", "f ( a )"), pair("a b", "a"))
    files["large.bin"] = random.Random(0).randbytes(1 << 20)
    monkeypatch.setattr(snippets, "REPOSITORY", "c/pairs")
    monkeypatch.setattr(snippets, "COMMIT", commit("host/c/pairs", files))
    use_index(monkeypatch, snippets, [{"id": id_of("f ( a")}])

    def prepare(*options):
        capsys.readouterr()
        inputs.main(["work", f"--base-url={Path('host').absolute().as_uri()}", *options])
        return capsys.readouterr().out

    return prepare


def test_a_dry_run_says_what_it_would_download_and_writes_nothing(prepare):
    assert "commits: download about 1 MB from b/slips, then build" in prepare("--dry-run")
    assert not Path("work").exists()


def test_all_inputs_are_built_from_no_more_than_they_need(prepare, git):
    prepare()
    assert set(tree(Path("work/corpus/python/train"))) == {"a+valid/new.py", "a+valid/old.py"}
    assert [found.broken for found in commits.read(Path("work/commits"), "json")] == ["[1 2]\n"]
    assert json.loads(Path("work/snippets.jsonl").read_text())["fixed"] == "f ( a )\n"
    parent = git("-C", "host/a/valid", "rev-parse", "HEAD~").strip()
    assert clones.lacking(Path("work/clones/a+valid"), [parent]) == [parent]
    assert sum(map(len, tree(Path("work/clones")).values())) < 1 << 19


def test_a_second_run_does_only_what_is_left(prepare):
    Path("host/b").rename("away")
    with pytest.raises(SystemExit, match="cannot fetch b/slips"):
        prepare()
    assert not Path("work/clones/b+slips").exists()
    Path("away").rename("host/b")
    said = prepare()
    assert "corpus: done" in said and "fetching b/slips" in said and "a/valid" not in said
    assert prepare() == "corpus: done\ncommits: done\nsnippets: done\n"
    shutil.rmtree("work/commits")
    assert prepare() == "corpus: done\ncommits: build\nsnippets: done\njson: 1 commits\n"


def test_a_changed_index_redoes_its_step_in_the_clone_that_is_there(prepare, commit, monkeypatch):
    prepare()
    Path("host/a/valid/old.py").unlink()
    newer = commit("host/a/valid", {"newer.py": code("newer")})
    use_index(
        monkeypatch, corpus, [{"language": "python", "repository": "a/valid", "commit": newer}]
    )
    assert "commits: done" in prepare()
    assert set(tree(Path("work/corpus/python/train"))) == {"a+valid/new.py", "a+valid/newer.py"}
