"""Where the jobs of a run go: into this process, or to others on this machine."""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from threading import Event
from typing import Protocol

from affsolve.bench.cores import available_cores, blas_threads
from affsolve.bench.job import Job
from affsolve.bench.rows import Row, run_job
from affsolve.bench.worker import end_idle_processes, run_apart
from affsolve.words.phrasing import counted

Warn = Callable[[str], None]


class ExecutorError(Exception):
    """No more jobs can be run, for the reason given."""


class Executor(Protocol):
    def has_room(self) -> bool:
        """Whether a job would start at once. Asked often as jobs run. Raises ExecutorError."""

    def submit(self, job: Job) -> Future[list[Row]]:
        """The future has an exception only if the job's worker was lost."""

    def close(self) -> None:
        """Abandon the jobs that still run."""


class ThisProcess:
    def has_room(self) -> bool:
        return True

    def submit(self, job: Job) -> Future[list[Row]]:
        future: Future[list[Row]] = Future()
        future.set_result(run_job(job))
        return future

    def close(self) -> None:
        pass


class LocalProcesses:
    def __init__(self, jobs: int, threads: int | None, warn: Warn) -> None:
        cores = available_cores()
        if threads is None:
            if jobs > cores:
                warn(f"--jobs is cut to the {counted(cores, 'core')} available")
            jobs = min(jobs, cores)
            threads = min(cores // jobs, blas_threads())
        elif jobs * threads > cores:
            warn(f"--jobs times --threads passes the {counted(cores, 'core')} available")
        self._jobs, self._threads = jobs, threads
        # Each thread only waits for a process.
        self._waiters = ThreadPoolExecutor(jobs)
        self._running: list[Future[list[Row]]] = []
        self._closed = Event()

    def has_room(self) -> bool:
        self._running = [future for future in self._running if not future.done()]
        return len(self._running) < self._jobs

    def submit(self, job: Job) -> Future[list[Row]]:
        future = self._waiters.submit(run_apart, job, self._threads, self._closed.is_set)
        self._running.append(future)
        return future

    def close(self) -> None:
        self._closed.set()
        self._waiters.shutdown(cancel_futures=True)
        end_idle_processes()
