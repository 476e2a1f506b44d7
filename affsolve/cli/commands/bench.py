"""`affsolve bench`."""

from __future__ import annotations

import math
import sys
from collections.abc import Callable, Sequence
from contextlib import ExitStack, closing, suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from affsolve.bench.finding import files_of, find_models, model_name
from affsolve.cli.display.screen import Screen, complain
from affsolve.cli.exits import Exit, Failure, install_hint
from affsolve.cli.flags import (
    FILE,
    json_flag,
    options_from,
    output_flag,
    reading_flags,
    reading_from,
    solver_flags,
)
from affsolve.cli.help import Command
from affsolve.cli.inputs.x0 import start_files
from affsolve.cli.outputs.bench_report import ReportFile, keep_earlier
from affsolve.cli.outputs.plot import PlotFile, plot_flag
from affsolve.options import TEXTBOOK, TEXTBOOK_OPTIONS, Options

if TYPE_CHECKING:
    from affsolve.bench.contestants import Contestant
    from affsolve.bench.executors import Executor, Warn
    from affsolve.bench.job import Plan
    from affsolve.bench.rows import Row
    from affsolve.bench.run import Run
    from affsolve.cli.display.bench import BenchDisplay

_EPILOG = """\
Examples:
  affsolve bench netlib/ --time-limit 120
  affsolve bench a.mps b.mps.gz --method predictor-corrector --output runs.csv
  affsolve bench netlib/ --compare highs --threads 1 --time-limit 120
  affsolve bench netlib/ --method primal --method dual --plot profile.svg
  affsolve bench netlib/ --jobs 4 --output netlib.json --resume

Exit codes: 0 all solved, 1 not all, 2 bad usage or a lost cluster,
            130 interrupted.
"""


def _with_repeatable_method(command: click.Command) -> click.Command:
    """`method` stays one name, as in Options. Any more arrive as `further_methods`."""

    def split(context: click.Context, _flag: click.Parameter, names: Sequence[str]) -> str | None:
        context.params["further_methods"] = names[1:]
        return names[0] if names else None

    for flag in command.params:
        if isinstance(flag, click.Option) and flag.name == "method":
            flag.multiple, flag.callback = True, split
            flag.help = f"{flag.help} Give it more than once to compare methods."
    return command


@_with_repeatable_method
@click.command(cls=Command, epilog=_EPILOG)
@click.argument("paths", metavar="PATH...", nargs=-1, required=True, type=FILE)
@solver_flags
@reading_flags
@click.option(
    "--compare",
    type=click.Choice(["highs"]),
    metavar="highs",
    help="Also time the ipx, hipo and simplex engines of HiGHS.",
)
@click.option(
    "--jobs",
    type=int,
    metavar="N",
    help="Solve N models at a time, each in a process of its own.",
)
@click.option("--scheduler", metavar="ADDRESS", help="Solve on the workers of this Dask cluster.")
@json_flag
@output_flag("report", ".csv or .json")
@click.option("--resume", is_flag=True, help="Go on from the rows saved for --output.")
@plot_flag
@click.option("--quiet", is_flag=True, help="Print only the summary.")
def bench(
    paths: Sequence[str],
    further_methods: Sequence[str],
    compare: str | None,
    jobs: int | None,
    scheduler: str | None,
    as_json: bool,
    output: str | None,
    resume: bool,
    plot: Path | None,
    quiet: bool,
    **flags: Any,
) -> Exit:
    """Solve many models, and compare with the known answers.

    Each PATH is a model or a folder of them: MPS and LP files, spreadsheets, triplet tables, and
    groups of NAME_A.csv, NAME_b.csv and NAME_c.csv. The answers to the test sets of fetch are built
    in.
    """
    if jobs is not None and jobs < 1:
        raise click.UsageError(f"--jobs must be at least 1, not {jobs}.")
    if jobs and scheduler is not None:
        raise click.UsageError("--jobs and --scheduler contradict each other: give only one.")
    if scheduler == "":
        raise click.UsageError("ADDRESS is an empty string.")
    if resume and output is None:
        raise click.UsageError("--resume needs the --output of the run to go on with.")
    reading = reading_from(flags)
    methods = _options_by_method(flags, further_methods)
    models = _find(paths)
    inputs = [path for model in models for path in files_of(model)]
    inputs += [path for options in methods for path in start_files(options)]
    file = None if output is None else ReportFile(Path(output), inputs)
    picture = None if plot is None else PlotFile(plot, inputs)

    from affsolve.bench.contestants import Contestant
    from affsolve.bench.job import Plan
    from affsolve.bench.report import report_csv, report_json
    from affsolve.bench.run import Run
    from affsolve.bench.summary import summarize
    from affsolve.cli.display.bench import BenchDisplay
    from affsolve.cli.display.bench_comparison import ComparisonDisplay

    contestants = [*map(Contestant, methods), *(_highs(methods[0]) if compare else [])]
    screen = Screen(sys.stdout, outlive_reader=bool(file or picture))
    names = [model_name(model) for model in models]
    display = (ComparisonDisplay if len(contestants) > 1 else BenchDisplay)(
        screen,
        names,
        contestants,
        table=not (as_json or quiet),
        progress=not quiet and (as_json or screen.styled),
    )
    plan = Plan.of(contestants, **reading)
    run = Run(models, plan, file.begin(plan, display.warn, resume=resume) if file else None)
    jobs = jobs and min(jobs, len(models))
    failure = _drive(run, partial(_executor, jobs, scheduler, methods[0].threads), display)
    table = run.table
    if failure and not table:
        raise failure
    firsts = [rows[0] for rows in table]
    summary = summarize(firsts, methods[0].time_limit, interrupted=not run.is_complete)

    document = report_json(table, contestants, summary)
    # The run is paid for: each of these is tried, last first, though another fails.
    with ExitStack() as outputs:
        if picture and table:
            to_keep = None if run.is_final else plot
            outputs.callback(_save_picture, picture, models, plan, table, to_keep)
        if as_json:
            outputs.callback(screen.write, document)
        else:
            outputs.callback(display.summary, run, summary, "an error" if failure else "Ctrl-C")
        if file and table:
            file.write(report_csv(table, contestants) if file.is_csv else document, run)
    if failure:
        raise failure
    if summary.interrupted:
        return Exit.INTERRUPTED
    ours = [place for place, each in enumerate(contestants) if not each.is_peer]
    all_right = all(rows[place].solved for rows in table for place in ours)
    return Exit.OK if all_right else Exit.NOT_ALL_RIGHT


def _options_by_method(flags: dict[str, Any], further: Sequence[str]) -> list[Options]:
    """Textbook options go to the textbook method alone. Without it, they are refused as usual."""
    methods = dict.fromkeys([flags["method"] or Options.method, *further])
    withheld = dict.fromkeys(TEXTBOOK_OPTIONS if TEXTBOOK in methods else ())
    return [
        options_from(flags | {"method": method} | ({} if method == TEXTBOOK else withheld))
        for method in methods
    ]


def _save_picture(
    picture: PlotFile,
    models: Sequence[Path],
    plan: Plan,
    table: Sequence[Sequence[Row]],
    to_keep: Path | None,
) -> None:
    from affsolve.bench.paths import traces_on
    from affsolve.plots.paths import paths_figure
    from affsolve.plots.profile import profile_figure

    if to_keep:
        keep_earlier(to_keep)
    # A profile of one model tells nothing that its row does not.
    if len(models) == 1 and (traced := traces_on(models[0], plan)):
        problem, traces = traced
        picture.save(paths_figure(problem, problem.name or model_name(models[0]), traces))
        return
    seconds = {
        each.name: [(row.solve_seconds or 0) if row.solved else math.inf for row in rows]
        for each, rows in zip(plan.contestants, zip(*table, strict=True), strict=True)
    }
    picture.save(profile_figure(seconds))


def _highs(options: Options) -> list[Contestant]:
    from affsolve.bench.contestants import highs_contestants

    install = install_hint("highs")
    try:
        peers, missing = highs_contestants(options)
    except ImportError as error:
        raise Failure(f"--compare highs needs highspy ({error}); {install}") from None
    for engine in missing:
        complain("warning", f"this HiGHS has no {engine} engine; to add it, {install}")
    return peers


def _find(paths: Sequence[str]) -> list[Path]:
    if "" in paths:
        raise click.UsageError("A PATH is an empty string.")
    try:
        return find_models(map(Path, paths))
    except OSError as error:
        raise Failure.at(error.filename, error) from None
    except ValueError as error:
        raise Failure(str(error)) from None


def _executor(jobs: int | None, scheduler: str | None, threads: int | None, warn: Warn) -> Executor:
    from affsolve.bench.executors import LocalProcesses, ThisProcess

    if scheduler is None:
        return LocalProcesses(jobs, threads, warn) if jobs else ThisProcess()
    try:
        from affsolve.bench.cluster import Cluster
    except ImportError as error:
        raise Failure(f"--scheduler needs Dask ({error}); {install_hint('cluster')}") from None
    return Cluster(scheduler, threads, warn)


def _drive(run: Run, connect: Callable[[Warn], Executor], display: BenchDisplay) -> Failure | None:
    """Shows the rows in order, until the run is complete, Ctrl-C comes or the executor fails."""
    from affsolve.bench.executors import ExecutorError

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
