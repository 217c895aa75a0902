"""The slow, obvious twin of the engine. It imports nothing from it."""

from tidyhook.grammar.definition import (
    EMPTY,
    Choice,
    Definition,
    Literal,
    Reference,
    Repeat,
    Sequence,
)


def derives(definition, sentence):
    """Whether the grammar derives the tuple of terminal names, by a fixpoint over spans."""
    known = {}

    def ends(expression, start):
        if isinstance(expression, Reference) and expression.name in definition.rules:
            return known.setdefault((expression.name, start), set())
        if isinstance(expression, Literal | Reference):
            name = expression.text if isinstance(expression, Literal) else expression.name
            return {start + 1} if sentence[start : start + 1] == (name,) else set()
        if isinstance(expression, Choice):
            return {end for part in expression.parts for end in ends(part, start)}
        if isinstance(expression, Sequence):
            reached = {start}
            for part in expression.parts:
                reached = {end for middle in reached for end in ends(part, middle)}
            return reached
        reached, fresh = set(), {start}
        while fresh:
            fresh = {end for middle in fresh for end in ends(expression.body, middle)} - reached
            reached |= fresh
        return reached

    known[definition.start, 0] = set()
    while True:
        before = {key: set(value) for key, value in known.items()}
        for name, start in reversed(before):
            known[name, start] = known[name, start] | ends(definition.rules[name], start)
        if known == before:
            return len(sentence) in known[definition.start, 0]


def ball(sentence, alphabet, radius):
    """Every string within the radius, with its edit distance."""
    distances = {tuple(sentence): 0}
    for distance in range(1, radius + 1):
        for text in [text for text, known in distances.items() if known == distance - 1]:
            for place in range(len(text) + 1):
                for new in [(), *((letter,) for letter in alphabet)]:
                    for cut in (0, 1):
                        distances.setdefault(text[:place] + new + text[place + cut :], distance)
    return distances


def random_grammar(rng, alphabet="abc"):
    """Often ambiguous, left-recursive, cyclic or nullable."""
    names = ["S", "A", "B", "C"][: rng.randint(1, 4)]

    def expression(depth):
        roll = rng.random()
        if depth == 0 or roll < 0.3:
            leaf = rng.random() < 0.55
            return Literal(rng.choice(alphabet)) if leaf else Reference(rng.choice(names))
        if roll < 0.36:
            return EMPTY
        if roll < 0.45:
            return Repeat(expression(depth - 1))
        parts = tuple(expression(depth - 1) for _ in range(rng.randint(2, 3)))
        return Sequence(parts) if roll < 0.8 else Choice(parts)

    rules = {name: Choice((expression(2), expression(2), expression(1))) for name in names}
    return Definition(start="S", rules=rules)
