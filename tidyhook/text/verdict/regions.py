"""A language inside another, such as the Python in a notebook.

A region's text has three forms. The *file* spells it with escapes or a margin. The *source* is what
its author sees. The *code* is the source with stand-ins for what its language lacks:

    file      "%who\\n", "print(\\"a\\")"
    source    %who⏎print("a")
    code      magic⏎print("a")
"""

import re
from collections.abc import Callable, Iterable
from functools import cached_property

from tidyhook.text.excerpts import Excerpt
from tidyhook.text.history import PatchHistory
from tidyhook.text.lines import renumbered
from tidyhook.text.offsets import UNDECODED, utf8
from tidyhook.text.splices import Patch, Splice, spliced


class Region(Excerpt):
    """An excerpt in the built-in language that is named `language`."""

    cell: int | None = None
    """Its number, if people know it as a cell. They are then shown its source, not the file."""
    doubt: str | None = None
    """Why it may be broken on purpose. Its repairs are then shown, and not written."""
    stand_in = ""
    """The word that `stand_ins` puts in. No repair may add it, as one that copies code could."""
    takes_strict = True
    """Whether `--strict` applies to its code."""
    can_spell_anything = False
    """Whether no repair can end it early, as `</script>` would. Else each repair is tried."""
    obstacle = "its repair would change the text around the code"
    """The reason that an error gives if its best repair has no way back to the file."""

    def __init__(self, language: str, text: str, start: int, end: int, margin: str = "") -> None:
        super().__init__(text, start, end, margin)
        self.language = language

    def stand_ins(self, source: str) -> Patch:
        """The patch that turns a source into code, as in `echo ${{ a }}` → `echo x`.

        By default, letters stand in for bytes that are no UTF-8, which the file may allow and the
        region's language not.
        """
        runs = () if source.isascii() else re.finditer(f"{UNDECODED.pattern}+", source)
        return tuple(Splice(*run.span(), utf8(run[0]).decode()) for run in runs)

    def is_plainly_valid(self) -> bool:
        """A quick test that spares most valid regions their stand-ins."""
        return False

    @cached_property
    def code(self) -> str:
        return spliced(self.source, self._history.applied)

    def code_offset_in_file(self, offset: int) -> int:
        return self.offset(self._history.offset(offset))

    def code_patch_in_file(self, patch: Patch) -> Patch:
        """Empty if the patch would change, add or remove a stand-in."""
        of_source = self._history.original(self._as_typed(patch))
        source = spliced(self.source, of_source)
        is_same = spliced(source, self.stand_ins(source)) == spliced(self.code, patch)
        adds = self.stand_in and source.count(self.stand_in) > self.source.count(self.stand_in)
        return self.in_file(of_source) if is_same and not adds else ()

    def message_in_file(self, message: str, file: str, move_offset: Callable[[int], int]) -> str:
        """Give a message about the code the file's line numbers: "it is also on line 4".

        `move_offset` leads from the code to the file. A cell keeps its own numbers.
        """
        return message if self.cell else renumbered(message, self.code, file, move_offset)

    def earlier_code(self, committed: Iterable["Region"]) -> str | None:
        """The code of the committed region that has the most of these lines, and at least half."""
        lines = set(self.source.splitlines())
        sources = (region.source for region in committed if region.language == self.language)
        shares = ((len(lines & set(source.splitlines())), source) for source in sources)
        shared, best = max(shares, default=(0, ""))
        return spliced(best, self.stand_ins(best)) if 2 * shared >= len(lines) else None

    def _as_typed(self, patch: Patch) -> Patch:
        """The patch with its new text as the source would have it."""
        return patch

    @cached_property
    def _history(self) -> PatchHistory:
        return PatchHistory(self.stand_ins(self.source))
