"""From one job to its rows of the report, one for each contestant."""

from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from affsolve.bench.contestants import Contestant
from affsolve.bench.job import FileCopy, Job
from affsolve.formats import FormatError, read
from affsolve.jobs.references import Reference, find_reference
from affsolve.judge.optimality import ACCEPTANCE_FACTOR
from affsolve.options import maximizes
from affsolve.problem import Problem
from affsolve.result import VERDICTS
from affsolve.solver import solve
from affsolve.textbook.given_start import StartError, interior_start

# The relative error in the objective up to which an answer counts as the reference's.
LARGEST_ERROR = 1e-6

# The statuses that the solver gives only after it has checked them.


@dataclass(frozen=True, kw_only=True)
class Row:
    """`status` is a Result's, or `error` if the file gave no Result."""

    name: str
    status: str
    objective: float | None = None
    reference: float | None = None
    error: float | None = None
    solved: bool = False
    iterations: int | None = None
    finished_by: str | None = None
    solve_seconds: float | None = None
    file: str
    message: str
    warnings: tuple[str, ...] = ()


class _Yardstick(NamedTuple):
    answer: Reference
    source: str = "reference"
    largest_error: float = LARGEST_ERROR


def run_job(job: Job) -> list[Row]:
    """Whatever goes wrong ends up in the rows, but Ctrl-C raises KeyboardInterrupt."""
    contestants = job.plan.contestants
    try:
        exact = any(each.options.exact for each in job.plan.contestants)
        problem = read(*(file.open() for file in job.files), **job.plan.reading, exact=exact)
    except Exception as error:  # noqa: BLE001 - one model must not cost the rest of the run
        return [failed_row(job, error)] * len(contestants)
    own_sense = maximizes(contestants[0].options, problem.maximize) == problem.maximize
    reference = find_reference(job.name, problem) if own_sense else None
    known = _Yardstick(reference) if reference else None

    rows = []
    for_peers = known
    for contestant in contestants:
        try:
            row = _attempt(job, problem, contestant)
        except Exception as error:  # noqa: BLE001 - nor one contestant the rest of the model
            rows.append(failed_row(job, error))
            continue
        if row.status == "interrupted":
            raise KeyboardInterrupt
        rows.append(_judge(row, for_peers if contestant.is_peer else known))
        if not (for_peers or contestant.is_peer) and row.status in VERDICTS:
            # A loose tolerance of ours is not the peer's fault.
            largest_error = max(LARGEST_ERROR, ACCEPTANCE_FACTOR * contestant.options.tol)
            answer = Reference(row.status, row.objective)
            for_peers = _Yardstick(answer, "stand-in reference", largest_error)
    return rows


def _attempt(job: Job, problem: Problem, contestant: Contestant) -> Row:
    row = partial(Row, name=job.name, file=job.path)
    if contestant.engine is not None:
        from affsolve.bench.highs_process import solve_with_highs

        answer = solve_with_highs(problem, contestant.engine, contestant.options)
        return row(
            status=answer.status,
            objective=answer.objective,
            iterations=answer.iterations,
            solve_seconds=answer.seconds,
            message=f"{answer.message}.",
        )
    options = contestant.options
    if job.plan.start and options.x0 is not None:
        options = replace(options, x0=_read_start(job.plan.start, problem))
    result = solve(problem, options)
    return row(
        status=result.status,
        objective=result.objective,
        iterations=result.iterations,
        finished_by=result.finished_by,
        solve_seconds=result.solve_seconds,
        message=result.message,
        warnings=tuple(result.warnings),
    )


def _read_start(file: FileCopy, problem: Problem) -> list[float]:
    with TemporaryDirectory() as folder:
        path = Path(folder, "x0")
        path.write_bytes(file.open().read())
        try:
            return list(interior_start(problem, path))
        except FormatError as error:
            raise FormatError(file.path, error.line, error.cause) from None


def _judge(row: Row, yardstick: _Yardstick | None) -> Row:
    solved, message = row.status in VERDICTS, row.message
    if yardstick is None:
        return replace(row, solved=solved)
    answer, source, largest_error = yardstick
    expected, error = answer.objective, None
    if expected is not None and row.objective is not None:
        error = float(abs(row.objective - expected) / (1 + abs(expected)))
    if solved:
        if row.status != answer.status:
            solved, message = False, f"The {source} says that the model is {answer.status}."
        elif expected is not None and not (error is not None and error <= largest_error):
            solved, message = False, f"The {source} objective is {expected:.12g}."
    return replace(row, reference=expected, error=error, solved=solved, message=message)


def failed_row(job: Job, error: BaseException) -> Row:
    return Row(name=job.name, status="error", file=job.path, message=_explain(job.path, error))


def _explain(path: str, error: BaseException) -> str:
    if isinstance(error, FormatError):
        return str(error)
    if isinstance(error, OSError):
        return f"{error.filename or path}: {error.strerror or error}"
    if isinstance(error, StartError):
        return f"{path}: --{error}"
    if isinstance(error, MemoryError):
        return f"{path}: {str(error) or 'out of memory'}"
    return f"{path}: {type(error).__name__}: {error}"
