"""`--interactive`: shows each error's repairs on the terminal, and writes those that are picked."""

import sys
from dataclasses import replace

from tidyhook import languages, run
from tidyhook.files.selection import Target
from tidyhook.languages.verdict import rejection
from tidyhook.report import full
from tidyhook.report.model import FileReport, Report
from tidyhook.report.terminal import Output, printable
from tidyhook.report.views import View, Views
from tidyhook.results import Error, Repair, apply_repairs, placeholders
from tidyhook.run import repairing
from tidyhook.settings import Settings
from tidyhook.text.verdict.fault import Fault
from tidyhook.usage import UsageError


def check(targets: list[Target], settings: Settings, base: str | None) -> Report:
    """Search all the files, then ask. A file is written once its last question is answered."""
    if not (sys.stdin and sys.stdin.isatty() and sys.stderr.isatty()):
        raise UsageError("--interactive needs a terminal; --fix and --diff work without one")
    report = run.check(targets, settings, base)
    screen = Output(sys.stderr, settings.color, settings.quiet)
    writable = {target.path: target for target in targets if not target.protected}
    files = list(report.files)
    for index, file in enumerate(files):
        if file.path in writable and any(error.repairs for error in file.errors):
            dialogue = _Dialogue(file, screen)
            finished = dialogue.hold()
            patched = repairing.patch(file, tuple(dialogue.picks))
            files[index] = repairing.apply(patched, writable[file.path], settings)
            if not finished:
                break
    return report._replace(files=tuple(files), was_fixing=True)


class _Dialogue:
    """The questions on one file. `picks` has the repair that was taken for each error, or None."""

    def __init__(self, file: FileReport, screen: Output) -> None:
        assert file.language is not None
        self._file, self._screen, self._views = file, screen, Views(file)
        self._language = languages.load(file.language, file.recipe)
        self.picks: list[Repair | None] = [None] * len(file.errors)

    def hold(self) -> bool:
        """Ask about each error that has repairs. Return False if the user quits."""
        for index, error in enumerate(self._file.errors):
            if error.repairs:
                full.write_error(self._file, error, self._screen)
                try:
                    self.picks[index] = self._pick(index, error)
                except EOFError:  # `q`, or Ctrl-D
                    return False
                finally:
                    self._screen.line("")
        return True

    def _pick(self, index: int, error: Error) -> Repair | None:
        offers = {str(number): repair for number, repair in enumerate(error.repairs, 1)}
        numbers = f"1-{len(offers)}" if len(offers) > 1 else "1"
        while True:
            answer = self._ask(f"Apply {numbers}, (s)kip or (q)uit [1]: ").lower() or "1"
            if answer in ("s", "skip"):
                return None
            if answer in ("q", "quit"):
                raise EOFError
            if answer not in offers:
                self._screen.line(f"  '{answer}' is not one of the choices")
            elif repair := self._complete(index, offers[answer], self._views.of(error)):
                return repair

    def _complete(self, index: int, offer: Repair, view: View) -> Repair | None:
        """Return the repair with the user's values in it, or None to pick again."""
        offer = view.repair(offer)
        while filled := self._fill(offer):
            repair = view.in_file(filled)
            complaint = self._complaint(index, repair)
            if complaint is None:
                return repair
            self._screen.line(f"  the file would not parse with that: {complaint}")
            if not placeholders(offer):
                break
        return None

    def _fill(self, repair: Repair) -> Repair | None:
        edits, values = list(repair.edits), []
        for number, start, end in placeholders(repair):
            offered, edit = repair.edits[number].text, edits[number]
            question = (
                f"Your text for `{offered[start:end]}` on line {edit.line} (Enter: go back): "
            )
            if not (value := self._ask(question)):
                return None
            head = edit.text[: len(edit.text) - len(offered) + start]  # with the values so far
            edits[number] = replace(edit, text=head + value + offered[end:])
            values.append(repr(value))
        title = f"complete it with {' and '.join(values)}" if values else repair.title
        return replace(repair, title=title, edits=tuple(edits))

    def _complaint(self, index: int, repair: Repair) -> str | None:
        """Say why the file would not parse with this repair, if it would not.

        The other errors get the repair that was picked for them, or else their top one.
        """
        assumed = [
            pick or next(iter(error.repairs), None)
            for pick, error in zip(self.picks, self._file.errors, strict=True)
        ]
        before = apply_repairs(self._file.text, filter(None, assumed))
        assumed[index] = repair
        after = apply_repairs(self._file.text, filter(None, assumed))
        if (fault := self._fault(after)) is None:
            return None
        # An error that has no repair is still there, and is not this repair's doing.
        known = self._fault(before)
        is_known = known and fault.offset - known.offset in (0, len(after) - len(before))
        return None if is_known else fault.message

    def _fault(self, text: str) -> Fault | None:
        found = rejection(text, self._language, self._file.strict)
        return found.in_file(found.fault) if found and found.fault else None

    def _ask(self, question: str) -> str:
        stream = self._screen.stream
        print(printable(question, stream.encoding), end="", file=stream, flush=True)
        if not (line := sys.stdin.buffer.readline()):
            raise EOFError
        return line.decode(sys.stdin.encoding, "replace").strip()
