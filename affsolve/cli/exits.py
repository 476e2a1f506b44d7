"""How a command ends."""

from enum import IntEnum


class Exit(IntEnum):
    OK = 0
    NOT_ALL_RIGHT = 1
    BAD_INPUT = 2
    INFEASIBLE = 3
    UNBOUNDED = 4
    NOT_SOLVED = 5
    # What a shell reports for SIGINT and for SIGPIPE.
    INTERRUPTED = 130
    CLOSED_PIPE = 141


_BY_STATUS = {
    "optimal": Exit.OK,
    "infeasible": Exit.INFEASIBLE,
    "unbounded": Exit.UNBOUNDED,
    "interrupted": Exit.INTERRUPTED,
}


def exit_for(status: str) -> Exit:
    return _BY_STATUS.get(status, Exit.NOT_SOLVED)


class Failure(Exception):
    """Something that the user can put right: one line on standard error, and exit code 2."""

    @classmethod
    def at(cls, place: object, error: OSError) -> "Failure":
        return cls(f"{place}: {error.strerror or error}")


def install_hint(extra: str) -> str:
    return f'in the affsolve clone, run: pip install -e ".[{extra}]"'
