"""Names that differ as a slip of the fingers would make them."""

import unicodedata
from collections.abc import Iterator, Sequence
from string import ascii_lowercase

# A model with more stray names than this was not typed.
MOST_STRAYS = 100
# Shorter names differ by one letter on purpose, and so do the ends of names: x_a and x_b.
SHORTEST_MISSPELT, LONGEST_MISSPELT = 4, 60


def plain(name: str) -> str:
    return unicodedata.normalize("NFKC", name).casefold().strip(" .")


def near_misses(strays: Sequence[str], names: Sequence[str]) -> Iterator[tuple[str, str]]:
    """Each stray with a name that differs in case, or by one letter."""
    if not 0 < len(strays) <= MOST_STRAYS:
        return
    known = {plain(name): name for name in names}
    for stray in strays:
        meant = (known[each] for each in _misspellings(plain(stray)) if each in known)
        if name := next(meant, None):
            yield stray, name


def _misspellings(word: str) -> Iterator[str]:
    yield word
    if not SHORTEST_MISSPELT - 1 <= len(word) <= LONGEST_MISSPELT:
        return
    if word[-2:].isalpha():
        yield word + "s"
    if len(word) >= SHORTEST_MISSPELT and word[-3:].isalpha():
        yield word.removesuffix("s")
    for k in range(1, len(word)):
        start, letter, rest = word[:k], word[k], word[k + 1 :]
        if not word[k - 1 : k + 2].isalpha():
            continue
        yield from (start + other + letter + rest for other in ascii_lowercase)
        if len(word) >= SHORTEST_MISSPELT and rest:
            yield start + rest
            yield start + rest[0] + letter + rest[1:]
        if len(word) > SHORTEST_MISSPELT and rest:
            yield from (start + other + rest for other in ascii_lowercase)
