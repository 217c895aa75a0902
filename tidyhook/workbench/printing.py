"""How the grammar commands show sentences and trees."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import count

from tidyhook.grammar.network import UNKNOWN
from tidyhook.report.terminal import Output, printable
from tidyhook.workbench.alignment import MANY, ONE, kept
from tidyhook.workbench.bench import Bench
from tidyhook.workbench.sentences import Sentence
from tidyhook.workbench.templates import HOLE
from tidyhook.workbench.trees import Tree

BOLD, DIM, RED, GREEN, YELLOW, CYAN = "1", "2", "1;31", "1;32", "1;33", "36"


class Page:
    """Standard output, with colour where it is wanted."""

    def __init__(self, output: Output) -> None:
        self.output = output
        self._colored, self._encoding = output.colored, output.stream.encoding
        self._branches = ("├─ ", "└─ ", "│  ")
        if printable("├└│─ε", self._encoding) != "├└│─ε":
            self._branches = ("+- ", "`- ", "|  ")

    def line(self, *pieces: tuple[str, str]) -> None:
        """Write (text, style) pairs as one line. Characters that cannot be printed are escaped."""
        texts = ((printable(text, self._encoding), style) for text, style in pieces)
        painted = (f"\x1b[{s}m{text}\x1b[0m" if s and self._colored else text for text, s in texts)
        print("".join(painted), file=self.output.stream)

    def tree(self, root: Tree) -> None:
        middle, last, bar = self._branches
        pending = [(root, "", "")]
        while pending:
            node, branch, margin = pending.pop()
            empty = " (empty)" if node.is_rule and not node.children else ""
            self.line((branch, DIM), (node.label, CYAN if node.is_rule else BOLD), (empty, DIM))
            for place, child in enumerate(reversed(node.children)):
                own, below = (middle, bar) if place else (last, "   ")
                pending.append((child, margin + own, margin + below))


class Listing:
    """Prints the answers for one text. Kept tokens are spelt as in the text; new ones are green."""

    def __init__(self, page: Page, bench: Bench, words: Sequence[str], repairs: bool) -> None:
        self._page, self._names, self._repairs = page, bench.names, repairs
        self._words, self._kinds = words, bench.terminals(words)
        for place, word in () if repairs else enumerate(words):
            if word == HOLE or word in bench.stubs:
                self._kinds[place] = ONE if word == HOLE else MANY
        self._aligns = page.output.colored or any(
            kind > UNKNOWN and bench.names[kind] != word
            for word, kind in zip(words, self._kinds, strict=True)
        )

    def show(self, sentences: Iterable[Sentence], *, numbered: bool) -> int:
        """Print a list for people, or else bare lines for scripts. Returns how many there were."""
        shown = 0
        for shown, sentence in enumerate(sentences, 1):
            pieces = self._pieces(sentence)
            if numbered:
                edits = f"  ({sentence.cost} edit{'s' * (sentence.cost != 1)})" * self._repairs
                pieces = [(f"{shown:3}. ", DIM), *(pieces or [("(empty)", DIM)]), (edits, DIM)]
            self._page.line(*pieces)
        return shown

    def _pieces(self, sentence: Sentence) -> list[tuple[str, str]]:
        words = [(self._names[kind], GREEN) for kind in sentence.terminals]
        if not self._aligns:
            return [(" ".join(word for word, _ in words), "")] if words else []
        for new, old in kept(self._kinds, sentence.terminals).items():
            words[new] = self._words[old], ""
        return [piece for word in words for piece in ((" ", ""), word)][1:]


def first(sentences: Iterator[Sentence], most: int | None) -> Iterator[Sentence]:
    """The first `most` sentences, or all if it is None. Unlike `islice`, it takes huge numbers."""
    numbers = count() if most is None else range(most)
    return (sentence for _, sentence in zip(numbers, sentences, strict=False))
