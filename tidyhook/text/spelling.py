"""How near one word is to another."""


def is_within(word: str, other: str, slips: int) -> bool:
    """Whether so many insertions, deletions, replacements or swaps turn one into the other."""
    if abs(len(word) - len(other)) > slips or len(set(word) - set(other)) > slips:
        return False
    while word and other and word[0] == other[0]:
        word, other = word[1:], other[1:]
    if not word or not other or not slips:
        return len(word) + len(other) <= slips
    rests = [(word[1:], other), (word, other[1:]), (word[1:], other[1:])]
    if word[:2] == other[1::-1]:
        rests.append((word[2:], other[2:]))
    return any(is_within(*rest, slips - 1) for rest in rests)
