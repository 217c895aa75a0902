"""Another way to read a stretch of text, which no edit of whole tokens would give."""

from typing import NamedTuple

from tidyhook.text.splices import Patch


class Reading(NamedTuple):
    """What the author may have meant, as the splices that would say it: `"abc` → `"abc"`.

    It only proposes. The ranking and `--fix` go by what its splices do to the text.
    """

    splices: Patch
    title: str = ""
    """What to call the repair, if a list of its splices would not do."""
    reflows: bool = False
    """Whether it can change how later lines are lexed or laid out."""
    cause: str = ""
    """What is wrong if this reading is right, where that says more than the parser does."""
    rival: Patch = ()
    """The other choice, if it chooses between two versions. That is then shown too."""
