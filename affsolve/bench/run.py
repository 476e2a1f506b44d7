"""A run: it hands the models to an executor, and takes in the rows in whatever order they come."""

from collections.abc import Sequence
from concurrent.futures import Future
from pathlib import Path
from threading import Event

from affsolve.bench.executors import Executor
from affsolve.bench.job import Job, Plan
from affsolve.bench.progress_file import Progress
from affsolve.bench.rows import Row, failed_row

# A finished job wakes the run at once. This is for noticing workers that come and go.
_POLL_SECONDS = 0.05


class Run:
    """It holds the files of the running jobs, and of one more."""

    def __init__(self, models: Sequence[Path], plan: Plan, progress: Progress | None) -> None:
        self._models, self._plan, self._progress = models, plan, progress
        self._loaded = 0
        self._next: tuple[int, Job] | None = None
        self._running: dict[Future[list[Row]], tuple[int, Job]] = {}
        self._wake = Event()
        # The rows of each finished model, by its place among the models.
        self.finished: dict[int, list[Row]] = {}
        # How many of them came from the progress file.
        self.resumed = 0
        self._has_lost_workers = False

    @property
    def is_complete(self) -> bool:
        return len(self.finished) == len(self._models)

    @property
    def is_final(self) -> bool:
        """Whether resuming would add nothing."""
        return self.is_complete and not self._has_lost_workers

    @property
    def can_resume(self) -> bool:
        return not self.is_final and self._progress is not None and self._progress.is_saved

    @property
    def table(self) -> list[list[Row]]:
        return [self.finished[place] for place in sorted(self.finished)]

    def advance(self, executor: Executor) -> None:
        """Go on until at least one more model is finished. Raises ExecutorError."""
        before = len(self.finished)
        while len(self.finished) == before:
            if self._next is None and self._loaded < len(self._models):
                self._load()
            elif executor.has_room() and self._next:
                future = executor.submit(self._next[1])
                future.add_done_callback(lambda _: self._wake.set())
                self._running[future], self._next = self._next, None
            else:
                self._wake.wait(_POLL_SECONDS)
                self._wake.clear()
            self._collect()

    def _load(self) -> None:
        place, job = self._loaded, Job.of(self._models[self._loaded], self._plan)
        self._loaded += 1
        if self._progress and (rows := self._progress.take(job)):
            self.finished[place] = rows
            self.resumed += 1
        else:
            self._next = place, job

    def _collect(self) -> None:
        for future in [each for each in self._running if each.done()]:
            place, job = self._running.pop(future)
            if error := future.exception():
                self._has_lost_workers = True
                self.finished[place] = [failed_row(job, error)] * len(self._plan.contestants)
            else:
                self.finished[place] = future.result()
            if self._progress:
                self._progress.save(job, self.finished[place])
