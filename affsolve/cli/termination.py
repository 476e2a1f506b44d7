"""Lets SIGTERM and SIGHUP unwind the command, so that it leaves no draft file or child behind."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager


class _Terminated(BaseException):
    pass


def _raise(number: int, _: object) -> None:
    # A second one ends the process at once.
    signal.signal(number, signal.SIG_DFL)
    raise _Terminated(number)


@contextmanager
def tidy_termination() -> Iterator[None]:
    """The process still ends by that signal."""
    is_main = threading.current_thread() is threading.main_thread()
    known = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
    caught = [number for number in known if is_main and signal.getsignal(number) == signal.SIG_DFL]
    try:
        for number in caught:
            signal.signal(number, _raise)
        yield
    except _Terminated as terminated:
        signal.raise_signal(terminated.args[0])
        raise SystemExit(128 + terminated.args[0]) from None
    finally:
        for number in caught:
            signal.signal(number, signal.SIG_DFL)
