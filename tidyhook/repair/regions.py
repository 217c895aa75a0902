"""The errors in a file's regions. Each is searched alone, and its repairs are carried back."""

import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from tidyhook.identify.conflicts import merge_conflict
from tidyhook.languages import verdict
from tidyhook.languages.base import Language
from tidyhook.repair.deciding import withheld
from tidyhook.repair.options import Options
from tidyhook.results import Error
from tidyhook.text.history import PatchHistory
from tidyhook.text.moving import moved_error, splices_of
from tidyhook.text.splices import Patch, spliced
from tidyhook.text.verdict.regions import Region


def with_regions(
    text: str,
    host: Language,
    outer_errors: Sequence[Error],
    options: Options,
    search: Callable[[str, Language, Options], Sequence[Error]],
) -> tuple[Error, ...]:
    """The errors outside the regions, and those that the regions have once these are repaired."""
    firsts = (splices_of(error.repairs[0]) for error in outer_errors if error.repairs)
    history = PatchHistory().extended(sum(firsts, ()))
    whole, strict = spliced(text, history.applied), options.strict
    if not (regions := host.regions(whole, strict)):
        return tuple(outer_errors)

    def in_whole(index: int, patch: Patch) -> Patch:
        """Empty unless the file, read again, has the repaired code in that region."""
        region = regions[index]
        moved = region.code_patch_in_file(patch)
        if region.can_spell_anything:
            return moved
        patched = spliced(whole, moved)
        after = [] if host.fault(patched) else host.regions(patched, strict)
        is_kept = len(after) == len(regions) and after[index].code == spliced(region.code, patch)
        return moved if is_kept else ()

    committed = host.regions(options.committed or "", strict)
    errors, budget = [*outer_errors], options.budget
    for index, region in enumerate(regions):
        if not (found := verdict.of_region(region, strict)):
            continue
        own = options._replace(
            budget=budget,
            committed=region.earlier_code(committed),
            sides=(),
            strict=strict if region.takes_strict else None,
            fault=found.fault,
        )
        started = time.monotonic()
        conflict = found.fault and merge_conflict(found.text, found.fault)
        for error in [conflict] if conflict else search(found.text, found.language, own):
            error = withheld(error, region.doubt) if region.doubt else error
            way_back = region.code_offset_in_file, partial(in_whole, index), region.obstacle
            error = moved_error(error, region.code, whole, *way_back)
            if history.applied:
                error = moved_error(
                    error, whole, text, history.offset, history.original, region.obstacle
                )
            message = _renumbered(error.message, region, text, history)
            errors.append(replace(error, message=message, cell=region.cell))
        budget -= time.monotonic() - started
    return tuple(sorted(errors, key=lambda error: (error.line, error.column)))


def _renumbered(message: str, region: Region, text: str, history: PatchHistory) -> str:
    """The message with the file's line numbers."""
    return region.message_in_file(
        message, text, lambda offset: history.offset(region.code_offset_in_file(offset))
    )
