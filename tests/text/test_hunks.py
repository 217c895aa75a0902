import random

from tidyhook.text.hunks import hunks
from tidyhook.text.splices import Splice, spliced


def test_undoing_the_hunks_gives_the_earlier_text():
    rng = random.Random(0)
    for _ in range(300):
        earlier, text = (
            "".join(f"{rng.randrange(12)}\n" for _ in range(rng.randrange(15))) for _ in "ab"
        )
        assert (
            spliced(text, [Splice(h.start, h.end, h.old) for h in hunks(earlier, text)]) == earlier
        )


def test_changes_far_apart_are_separate_hunks():
    earlier = "".join(f"line {n}\n}}\n" for n in range(100))
    text = earlier.replace("line 5\n}\n", "line 5\n").replace("line 90\n", "line (90\n")
    first, second = hunks(earlier, text)
    assert (first.old, first.new, first.imbalance) == ("}\n", "", 1)
    assert text[slice(*second.difference)] == "("
