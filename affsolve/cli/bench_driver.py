"""Takes a run of `bench` to its end, and shows the rows in the order of the models."""

from collections.abc import Callable
from contextlib import closing, suppress

from affsolve.bench.executors import Executor, ExecutorError, Warn
from affsolve.bench.run import Run
from affsolve.cli.display.bench import BenchDisplay
from affsolve.cli.exits import Failure


def drive(run: Run, connect: Callable[[Warn], Executor], display: BenchDisplay) -> Failure | None:
    """Until the run is complete, Ctrl-C is pressed or the executor fails."""
    failure, shown = None, 0
    try:
        with suppress(KeyboardInterrupt), closing(connect(display.warn)) as executor:
            display.head()
            while not run.is_complete:
                with display.waiting(len(run.finished), shown):
                    run.advance(executor)
                while rows := run.finished.get(shown):
                    shown += 1
                    display.model(rows)
    except ExecutorError as error:
        failure = Failure(str(error))
    # These were waiting for an earlier model, which did not finish.
    for rows in run.table[shown:]:
        display.model(rows)
    return failure
