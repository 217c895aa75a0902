import pytest
from markdown_it import MarkdownIt

from tidyhook import languages
from tidyhook.action import summary
from tidyhook.files import encoding
from tidyhook.report.model import FileReport, Report
from tidyhook.results import Edit, Error, Repair


def broken(text):
    """Return a report that has `text` in every place that a repository can fill."""
    repair = Repair(text, 0.9, 1, True, (Edit(0, len(text), text * 2, 1, 1),))
    errors = (Error(1, 1, text, True, (repair,)), Error(1, 1, text, True, (), reason=text))
    source = encoding.decode(text.encode(), languages.load("json"))
    return FileReport(text, "json", "failed", text, source=source, errors=errors)


@pytest.mark.parametrize("escape", ["", "`", "``", "```", "`" * 99, "\n```\n", "\r```\r", "\n\n"])
def test_nothing_breaks_out_of_the_markdown(escape):
    text = f"{escape} <b>LOOSE</b> [LOOSE](x) **LOOSE** {escape}"
    blocks = MarkdownIt().parse(summary.markdown(Report(1, (broken(text),))))
    tokens = [token for block in blocks for token in block.children or [block]]
    assert {token.type for token in tokens if "LOOSE" in token.content} == {"code_inline", "fence"}


def test_a_summary_stays_within_a_mebibyte():
    text = summary.markdown(Report(900, (broken("é" * 150),) * 900))
    assert 1_000_000 < len(text.encode()) <= 1 << 20
    assert MarkdownIt().render(text).endswith("the step's log has it all.</p>\n")
