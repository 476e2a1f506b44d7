"""The limits of Linux's control groups. That of any group above this process binds it."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path, PurePosixPath

ROOT, MEMBERSHIP = Path("/sys/fs/cgroup"), Path("/proc/self/cgroup")


def memory_limits() -> Iterator[int]:
    for names in (("memory.max",), ("memory.limit_in_bytes",)):
        yield from (numbers[0] for numbers in _settings("memory", names))


def core_limits() -> Iterator[int]:
    for names in (("cpu.max",), ("cpu.cfs_quota_us", "cpu.cfs_period_us")):
        for numbers in _settings("cpu", names):
            if len(numbers) == 2 and min(numbers) > 0:
                yield max(numbers[0] // numbers[1], 1)


def _settings(controller: str, names: tuple[str, ...]) -> Iterator[list[int]]:
    """The numbers in these files, for each group that has them. No limit is written `max`."""
    for folder in _folders(controller):
        with suppress(OSError, ValueError):
            words = [word for name in names for word in (folder / name).read_text().split()]
            if numbers := list(map(int, words)):
                yield numbers


def _folders(controller: str) -> set[Path]:
    """Version 2 has one tree, and version 1 a tree for each controller."""
    folders = {ROOT, ROOT / controller}
    with suppress(OSError, ValueError):
        for line in MEMBERSHIP.read_text().splitlines():
            _, controllers, path = line.split(":", 2)
            if not controllers or controller in controllers.split(","):
                tree, own = ROOT / controller if controllers else ROOT, PurePosixPath(path[1:])
                folders.update(tree / group for group in (own, *own.parents))
    return folders
