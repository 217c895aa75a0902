"""The one place that decides what `--fix` may write: a few vetoes, and one threshold.

A reason that ends in `UNSAFE` is one that `--unsafe-fixes` waives.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from tidyhook.languages.base import Language
from tidyhook.languages.verdict import rejection
from tidyhook.repair.options import Options
from tidyhook.results import NEEDS_VALUE, Error, Repair, apply_repairs
from tidyhook.text.offsets import UNDECODED
from tidyhook.thresholds import HOPELESS, UNSAFE, UNSAFE_THRESHOLD

TYPE_CHECKING = False
if TYPE_CHECKING:  # they load numpy, which an error without repairs does not need
    from tidyhook.compare import Comparison
    from tidyhook.context.error import ErrorContext
    from tidyhook.text.splices import Patch

_STAYS_BROKEN = f"the file would still not parse{UNSAFE}"
_MOST_SLIPS = 3
"""A package's parser rejects some valid code, and then mostly in many places."""
_LACKS_SYNTAX = f"so many errors suggest syntax that the parser lacks{UNSAFE}"


def objection(
    context: ErrorContext, patch: Patch, change: Comparison, confidence: float
) -> str | None:
    """Why a repair must not be written, whatever the file's other errors are."""
    if reason := _veto(context, patch, change):
        return reason
    if confidence < HOPELESS:
        return "no small repair seems right"
    if confidence < UNSAFE_THRESHOLD:
        return "it is likelier wrong than right"
    return f"it is not sure enough{UNSAFE}" if confidence < context.model.threshold else None


def _veto(context: ErrorContext, patch: Patch, change: Comparison) -> str | None:
    from tidyhook.compare.missing import missing_text

    text = context.tokens.text
    if missing := missing_text(context, patch, change.effect):
        return f"{NEEDS_VALUE}, and {missing}" if change.invents and not change.lost else missing
    if change.lost:
        return f"it would {change.loss}"
    if change.invents:
        return NEEDS_VALUE
    if change.restores and any("\n" in new for _, _, new in patch) and change.adds_statement:
        return "it would bring back a line that may have been deleted on purpose"
    undecoded = UNDECODED.findall
    if sum(len(undecoded(text, a, b)) - len(undecoded(new)) for a, b, new in patch) > 0:
        return "it would drop a byte that is no UTF-8, which may be any character"
    if change.recasts.unexcused:
        return f"it would {change.recasts.unexcused}"
    return change.oddity or context.language.doubt(text, context.shown_at, patch[0].start)


def decided(
    text: str, language: Language, errors: Sequence[Error], options: Options
) -> tuple[Error, ...]:
    """A file is written only if it then parses."""
    if options.unsafe_fixes:
        return tuple(replace(e, repairs=tuple(map(_waived, e.repairs))) for e in errors)
    tops = (repair for error in errors for repair in error.repairs[:1] if repair.applicable)
    chosen = [repair for repair in tops if repair.confidence >= options.min_confidence]
    if language.is_from_package and len(errors) > _MOST_SLIPS:
        return tuple(_held(error, chosen, _LACKS_SYNTAX) for error in errors)
    if 0 < len(chosen) < len(errors) and rejection(apply_repairs(text, chosen), language):
        return tuple(_held(error, chosen, _STAYS_BROKEN) for error in errors)
    return tuple(errors)


def withheld(error: Error, reason: str) -> Error:
    """The error with every repair left to the author, as for text that may be broken on purpose."""

    def held(repair: Repair) -> Repair:
        is_vetoed = not _waived(repair).applicable
        return repair if is_vetoed else replace(repair, applicable=False, reason=reason)

    return replace(error, repairs=tuple(map(held, error.repairs)))


def _held(error: Error, chosen: Sequence[Repair], reason: str) -> Error:
    if not error.repairs or error.repairs[0] not in chosen:
        return error
    first, *others = error.repairs
    return replace(error, repairs=(replace(first, applicable=False, reason=reason), *others))


def _waived(repair: Repair) -> Repair:
    is_waived = (repair.reason or "").endswith(UNSAFE)
    return replace(repair, applicable=True, reason=None) if is_waived else repair
