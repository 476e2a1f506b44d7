"""The workers of a Dask cluster as an executor.

Each job is tied to one worker, which has no other. So a worker that dies takes one job with it, and
Dask cannot pass that job on to kill the next worker.
"""

import logging
import pickle
import warnings
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import dataclass
from os import cpu_count
from time import monotonic
from typing import Any, TypeVar, cast
from uuid import uuid4

from distributed import Client, KilledWorker, Status, get_worker
from distributed.comm.addressing import get_address_host

from affsolve import __version__
from affsolve.bench.executors import ExecutorError, Warn
from affsolve.bench.job import Job
from affsolve.bench.rows import Row
from affsolve.bench.worker import run_apart
from affsolve.words.phrasing import counted

T = TypeVar("T")

# Long enough for a scheduler that was started a moment ago.
CONNECT_SECONDS = 10.0
# A scheduler that is busy passing on a large model is slow to answer, but is not lost.
_SILENCE_SECONDS = 120.0
# Without a farewell the scheduler still drops our jobs, so it is not worth a long wait.
_FAREWELL_SECONDS = 2.0
# How often to ask the scheduler which workers it has.
_CENSUS_SECONDS = 0.2
# Any release can answer this, wherever it keeps its modules.
_GREETING = "__import__('affsolve').__version__, __import__('os').cpu_count() or 1"
_NOISY = ("distributed", "tornado", "asyncio")


class _Client(Client):
    def __del__(self) -> None:
        """After a bad address, Dask's own waits for an event loop that is gone, then raises."""


@dataclass
class _Worker:
    """`greeting` is its answer to `_GREETING`. `task` is Dask's future, and `rows` is ours."""

    greeting: Future[tuple[str, int]]
    is_fit: bool | None = None
    task: Future[list[Row]] | None = None
    rows: Future[list[Row]] | None = None

    @property
    def is_free(self) -> bool:
        return bool(self.is_fit) and (self.rows is None or self.rows.done())

    def report_failure(self, address: str, *, is_gone: bool) -> None:
        """Fail `rows` if the task has failed, or has lost its worker."""
        if self.task is None or self.rows is None or self.rows.done():
            return
        if is_gone:
            self.task.cancel()
        if not self.task.done():
            return
        error = None if self.task.cancelled() else self.task.exception()
        if self.task.cancelled() or isinstance(error, KilledWorker):
            error = ChildProcessError(f"the Dask worker {address} was lost")
        if error:
            self.rows.set_exception(error)


class Cluster:
    def __init__(self, address: str, threads: int | None, warn: Warn) -> None:
        """Raises ExecutorError."""
        _silence_dask()
        try:
            self._client: Any = _Client(  # type: ignore[no-untyped-call]
                address, timeout=CONNECT_SECONDS, set_as_default=False
            )
        except Exception as error:  # noqa: BLE001 - Dask has many kinds for a bad address
            cause = "no Dask scheduler answers" if isinstance(error, OSError) else error
            raise ExecutorError(f"cannot connect to {address}: {cause}") from None
        self._address, self._threads, self._warn = address, threads or 1, warn
        self._workers: dict[str, _Worker] = {}
        self._next_census = 0.0
        self._has_had_workers = self._is_waiting = False
        self._advised: set[str] = set()

    def has_room(self) -> bool:
        if monotonic() >= self._next_census:
            self._take_census()
            self._next_census = monotonic() + _CENSUS_SECONDS
        return any(worker.is_free for worker in self._workers.values())

    def submit(self, job: Job) -> Future[list[Row]]:
        address, worker = next(each for each in self._workers.items() if each[1].is_free)
        rows: Future[list[Row]] = Future()

        def pass_on(task: Future[list[Row]]) -> None:
            # A failure waits for the census, which tells a lost worker from a lost scheduler.
            if not task.cancelled() and not task.exception():
                rows.set_result(task.result())

        worker.task, worker.rows = self._call(address, _work, job, self._threads), rows
        worker.task.add_done_callback(pass_on)
        return rows

    def close(self) -> None:
        with suppress(OSError):
            self._client.close(timeout=_FAREWELL_SECONDS)

    def _call(self, address: str, function: Callable[..., T], *arguments: object) -> Future[T]:
        # The scheduler sees only bytes, so it needs no affsolve.
        call = pickle.dumps(_CallOnLoad(function, arguments))
        executor = self._client.get_executor(workers=[address], pure=False)
        try:
            return cast(Future[T], executor.submit(pickle.loads, call, key=f"affsolve-{uuid4()}"))
        except Exception:  # noqa: BLE001 - a closed client raises bare Exception
            raise self._scheduler_lost() from None

    def _take_census(self) -> None:
        present = self._threads_by_worker()
        for address, worker in list(self._workers.items()):
            worker.report_failure(address, is_gone=address not in present)
            if address not in present:
                worker.greeting.cancel()
                del self._workers[address]
            elif worker.is_fit is None and worker.greeting.done():
                worker.is_fit = self._admit(address, worker.greeting, present)
        for address in present.keys() - self._workers.keys():
            self._workers[address] = _Worker(self._call(address, eval, _GREETING, {}))

        is_waiting = all(worker.is_fit is False for worker in self._workers.values())
        if is_waiting and self._workers and not self._has_had_workers:
            raise ExecutorError(f"no worker of {self._address} has affsolve {__version__}")
        if is_waiting and not self._is_waiting:
            self._warn(f"{self._address} has no workers; waiting for one")
        self._is_waiting = is_waiting

    def _threads_by_worker(self) -> dict[str, int]:
        if self._client.status == "running":
            with suppress(Exception):
                return dict(self._client.nthreads(callback_timeout=_SILENCE_SECONDS))
        raise self._scheduler_lost()

    def _scheduler_lost(self) -> ExecutorError:
        return ExecutorError(f"lost the scheduler at {self._address}")

    def _admit(
        self, address: str, greeting: Future[tuple[str, int]], present: dict[str, int]
    ) -> bool:
        try:
            version, cores = greeting.result()
        except Exception as error:  # noqa: BLE001 - whatever it is, the other workers can go on
            cause = f"it cannot load affsolve ({error})"
            if not (isinstance(error, ImportError) and "affsolve" in str(error)):
                cause = self._other_versions(address) or cause
            self._warn(f"worker {address} is left out: {cause}")
            return False
        if version != __version__:
            self._warn(f"worker {address} is left out: it has affsolve {version}")
            return False
        host = get_address_host(address)
        if sum(get_address_host(each) == host for each in present) * self._threads > cores:
            self._advise(f"workers times threads on {host} passes its {counted(cores, 'core')}")
        elif present[address] > self._threads:
            self._advise(
                "a worker solves one model at a time, which leaves some of its threads idle; "
                "start more workers with --nthreads 1, or raise --threads"
            )
        self._has_had_workers = True
        return True

    def _other_versions(self, address: str) -> str:
        """A worker with another Python or Dask may not even understand the greeting."""
        with suppress(Exception):
            versions = self._client.get_versions(check=False)
            ours, theirs = versions["client"]["packages"], versions["workers"][address]["packages"]
            for name in ("python", "distributed", "dask"):
                if ours[name].split(".")[:2] != theirs[name].split(".")[:2]:
                    return f"it has {name} {theirs[name]}, and this machine {ours[name]}"
        return ""

    def _advise(self, advice: str) -> None:
        if advice not in self._advised:
            self._advised.add(advice)
            self._warn(advice)


@dataclass(frozen=True)
class _CallOnLoad:
    """Unpickling it makes the call."""

    function: Callable[..., object]
    arguments: tuple[object, ...]

    def __reduce__(self) -> tuple[Callable[..., object], tuple[object, ...]]:
        return self.function, self.arguments


def _silence_dask() -> None:
    """What matters is raised. Dask also logs it, with tracebacks, even after the client closes."""
    # Dask gives some of the loggers below these a level of their own.
    below = (name for name in logging.root.manager.loggerDict if name.startswith(_NOISY))
    for name in (*_NOISY, *below):
        logging.getLogger(name).setLevel(logging.CRITICAL + 1)
    warnings.filterwarnings("ignore", module=r"(distributed|dask|tornado)\b")


def _introduce() -> tuple[str, int]:
    """On a worker. Earlier releases call this: its name and its answer must stay."""
    return __version__, cpu_count() or 1


def _work(job: Job, threads: int) -> list[Row]:
    """On a worker. Dask cannot stop a task, so this one looks whether it is still wanted."""
    worker = get_worker()
    task = worker.state.tasks[worker.get_current_task()]
    return run_apart(
        job,
        threads,
        lambda: task.state == "cancelled" or worker.status in (Status.closing, Status.closed),
    )
