"""A Python process that calls functions for us. Its death harms nothing else, and it ends with us.

multiprocessing does not serve: a Dask worker may not start its processes, and they outlive a parent
that is killed. One death also fails every task of a ProcessPoolExecutor.
"""

import os
import pickle
import signal
import subprocess
import sys
import tempfile
import traceback
from collections.abc import Callable, Mapping
from contextlib import suppress
from queue import SimpleQueue
from threading import Event, Thread
from typing import Any, BinaryIO, NoReturn, TypeVar, cast

T = TypeVar("T")

# Soon enough for someone who has pressed Ctrl-C.
_POLL_SECONDS = 0.1


class Child:
    def __init__(self, title: str, environment: Mapping[str, str] | None = None) -> None:
        """`title` is what messages call the process."""
        self._title = title
        self._log = tempfile.TemporaryFile()  # noqa: SIM115 - `close` does
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._log,
            env={**os.environ, **(environment or {}), "PYTHONPATH": os.pathsep.join(sys.path)},
        )
        self._requests = cast(BinaryIO, self._process.stdin)
        self._replies = cast(BinaryIO, self._process.stdout)

    @property
    def is_alive(self) -> bool:
        return self._process.poll() is None

    def call(self, function: Callable[[], T], give_up: Callable[[], bool]) -> T:
        """Raises ChildProcessError if the process dies, and TimeoutError once `give_up` says so.

        After any exception the process is gone.
        """
        over, given_up = Event(), Event()

        def watch() -> None:
            while not over.wait(_POLL_SECONDS):
                if give_up():
                    given_up.set()
                    self._process.kill()

        logged = self._log.tell()
        try:
            Thread(target=watch, daemon=True).start()
            with suppress(EOFError, OSError, pickle.UnpicklingError):
                _send(function, self._requests)
                return cast(T, pickle.load(self._replies))
            if given_up.is_set():
                raise TimeoutError(f"{self._title} was ended")
            raise ChildProcessError(self._cause_of_death(logged))
        except BaseException:
            self.close()
            raise
        finally:
            over.set()

    def close(self) -> None:
        self._process.kill()
        self._process.wait()
        for stream in (self._requests, self._replies, self._log):
            with suppress(OSError):
                stream.close()

    def _cause_of_death(self, logged: int) -> str:
        code = self._process.wait()
        ending = f"signal {-code}" if code < 0 else f"exit code {code}"
        self._log.seek(logged)
        last_words = self._log.read().decode(errors="replace").strip().splitlines()[-1:]
        return ": ".join([f"{self._title} ended with {ending}", *last_words])


def _send(value: object, stream: BinaryIO) -> None:
    pickle.dump(value, stream)
    stream.flush()


def _serve() -> None:
    # Ctrl-C reaches the parent too, which decides.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    replies = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    # Whatever a library prints must not get into a reply.
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    calls: SimpleQueue[Callable[[], Any]] = SimpleQueue()
    # This thread sees the pipe close when the parent is gone, even in the middle of a call.
    Thread(target=_repeat, args=[lambda: calls.put(pickle.load(sys.stdin.buffer))]).start()
    _repeat(lambda: _send(calls.get()(), replies))


def _repeat(step: Callable[[], None]) -> NoReturn:
    """A failure in either thread ends the process, and the parent reports its last line."""
    try:
        while True:
            step()
    except Exception:  # noqa: BLE001
        traceback.print_exc()
    finally:
        os._exit(1)


if __name__ == "__main__":
    _serve()
