"""Jupyter notebooks: JSON, with Python in its code cells. docs/notebooks.md has the rules."""

from __future__ import annotations

from tidyhook import languages
from tidyhook.languages.base import Language
from tidyhook.languages.json import Json
from tidyhook.languages.notebook import cells

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tidyhook.text.verdict.fault import Fault
    from tidyhook.text.verdict.flaws import Strict


class Notebook(Json):
    @property
    def outer(self) -> Language:
        return languages.load("json")

    def fault(self, text: str) -> Fault | None:
        return super().fault(text) if cells.read(text) is None else None

    def regions(self, text: str, strict: Strict | None = None) -> list[cells.Cell]:
        return [cell for cell in cells.read(text) or () if not cell.over_limit]

    def unchecked(self, text: str) -> str | None:
        large = (cell for cell in cells.read(text) or () if cell.over_limit)
        return "; ".join(f"cell {c.cell} was not checked: {c.over_limit}" for c in large) or None
