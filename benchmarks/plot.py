"""Time and precision against length and edit distance."""

import statistics
from collections.abc import Sequence
from pathlib import Path

import matplotlib.pyplot as plt

from benchmarks.outcomes import LENGTHS, Outcome, cells, within


def draw(results: Sequence[Outcome], path: Path) -> None:
    figure, (precision, time) = plt.subplots(1, 2, figsize=(9, 3.2), layout="constrained")
    for (distance, row), marker in zip(cells(results).items(), "os^Dv*", strict=False):
        style = {"marker": marker, "label": f"{distance} edit{'s' * (distance > 1)}"}
        precision.plot(LENGTHS, [within(cell, 1) for cell in row], **style)
        seconds = [statistics.median([r.seconds for r in cell] or [0]) for cell in row]
        time.plot(LENGTHS, [1000 * second for second in seconds], **style)
    precision.set(title="First suggestion is the author's", ylabel="share", ylim=(0, 1))
    time.set(title="Median time per file", ylabel="ms", ylim=(0, None))
    for axes in (precision, time):
        axes.set_xlabel("tokens")
        axes.spines[["top", "right"]].set_visible(False)
    time.legend(frameon=False)
    figure.savefig(path, dpi=110, metadata={"Software": None})
