"""Learning from valid text: its common names, its n-grams and its spacing."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from tidyhook.engine.arrays import Bytes
from tidyhook.models.model import Model
from tidyhook.models.ngrams import MAX_WORDS, estimate, last_words, open_brackets
from tidyhook.text.lexing.nesting import nesting
from tidyhook.text.lexing.tokens import Tokens

_MIN_FILES = 8
"""A name must be in this many files to be a word of its own."""


def fit_text(base: Model, files: Sequence[Tokens], names: int = 200, room: int = 60_000) -> Model:
    """The base, with at most `names` names and about `room` n-grams of each kind from the files."""
    lexer = files[0].lexer
    spellings = [
        [file.text[a:b] for a, b in zip(file.starts.tolist(), file.ends.tolist(), strict=True)]
        for file in files
    ]
    spread = Counter(text for texts in spellings for text in set(texts) if text.isidentifier())
    common = sorted(
        (text for text, count in spread.items() if count >= _MIN_FILES and text not in lexer.kinds),
        key=lambda text: (-spread[text], text),
    )[:names]
    model = replace(base, names=common, spaces=fit_spaces(spacing_of(files), base.spaces))
    if (vocabulary := len(lexer.names) + len(common)) > MAX_WORDS:
        return model
    kinds = np.concatenate([file.kinds for file in files])
    words = model.words(kinds.tolist(), [text for texts in spellings for text in texts])
    brackets = nesting(lexer, kinds)
    return replace(
        model,
        runs=estimate(last_words(words), words, vocabulary, room=room),
        brackets=estimate(open_brackets(words, brackets), words, vocabulary, room=room // 2),
    )


def count_spaces(tokens: Tokens, span: slice) -> tuple[np.ndarray, np.ndarray]:
    """The pairs of neighbours on one line, as `left * terminals + right`, and which are apart."""
    kinds, starts, ends = tokens.kinds[span], tokens.starts[span], tokens.ends[span]
    written = ends > starts
    pairs = written[:-1] & written[1:] & ~tokens.leaders[span][1:]
    codes = kinds[:-1] * len(tokens.lexer.names) + kinds[1:]
    return codes[pairs], (starts[1:] > ends[:-1])[pairs]


def spacing_of(files: Sequence[Tokens]) -> np.ndarray:
    """Two tables: how often each terminal follows each other, and how often after a space."""
    size = len(files[0].lexer.names)
    counted = [count_spaces(file, slice(None)) for file in files]
    codes, apart = (np.concatenate(column) for column in zip(*counted, strict=True))
    tables = [np.bincount(codes, weights, size * size) for weights in (None, apart)]
    return np.reshape(tables, (2, size, size))


def fit_spaces(spacing: np.ndarray, default: Bytes) -> Bytes:
    """A pair that is rare follows what each of its terminals does beside others."""
    seen, spaced = spacing
    rates = (spaced + default / 255 * 0.01) / (seen + 0.01)
    weights = np.log1p(seen) + 1e-3
    left, right = ((rates * weights).sum(axis) / weights.sum(axis) for axis in (1, 0))
    odds = np.outer(left / (1.001 - left), right / (1.001 - right))
    spaces: Bytes = np.rint(255 * (spaced + 2 * odds / (1 + odds)) / (seen + 2)).astype(np.uint8)
    return spaces
