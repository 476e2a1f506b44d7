"""New names that collide with no others."""

from collections.abc import Iterable


class FreshNames:
    """Hands out each name once, and never one of those that it starts with."""

    def __init__(self, taken: Iterable[str]) -> None:
        self._taken = set(taken)
        self._last_number: dict[str, int] = {}

    def like(self, wish: str) -> str:
        """`wish` itself if it is free, else `wish_2`, `wish_3`, ..."""
        name = wish
        while name in self._taken:
            self._last_number[wish] = self._last_number.get(wish, 1) + 1
            name = f"{wish}_{self._last_number[wish]}"
        self._taken.add(name)
        return name
