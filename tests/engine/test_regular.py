import random
from itertools import product

from tidyhook.engine.regular import DONE, Regulars, Row

WORDS = [word for size in range(8) for word in product((0, 1), repeat=size)]


def strings(regulars, language):
    def accepts(word):
        state = language
        for label in word:
            if (state := regulars.rows[state].moves.get(label)) is None:
                return False
        return regulars.rows[state].accepting

    return frozenset(filter(accepts, WORDS))


def random_language(regulars, rng, name):
    """At most four states, so that the short words tell two languages apart."""
    size = rng.randint(1, 4)
    rows = []
    for state in range(size):
        moves = {label: (name, rng.randrange(size)) for label in (0, 1) if rng.random() < 0.6}
        if state + 1 < size:
            moves[rng.randrange(2)] = name, state + 1
        rows.append(Row(state + 1 == size or rng.random() < 0.4, moves))
    return regulars.add((name, 0), lambda key: rows[key[1]])


def test_equal_languages_and_no_others_get_one_number():
    regulars, rng = Regulars(), random.Random(0)
    for name in range(1500):
        random_language(regulars, rng, name)
    languages = range(len(regulars.rows))
    assert len({strings(regulars, language) for language in languages}) == len(languages) > 300


def test_a_language_is_its_head_followed_by_its_rest():
    regulars, rng, cuts = Regulars(), random.Random(1), 0
    for name in range(150):
        left, right = (random_language(regulars, rng, (name, side)) for side in (0, 1))
        both, rights = regulars.joined(left, right), strings(regulars, right)
        expected = {a + b for a in strings(regulars, left) for b in rights if len(a + b) < 8}
        assert strings(regulars, both) == expected
        if not regulars.rows[both].accepting:
            head, rest = regulars.split(both)
            assert regulars.joined(head, rest) == both
            cuts += rest != DONE
    assert cuts > 30
