"""`affsolve check`."""

import sys
from typing import Any

import click

from affsolve.cli.display.screen import Screen, complain
from affsolve.cli.exits import Exit
from affsolve.cli.flags import FILE, json_flag, options_from, reading_flags, sense_flags
from affsolve.cli.help import Command
from affsolve.cli.inputs.files import model_input, read_claim, read_model, source_of
from affsolve.options import Options

_EPILOG = """\
Examples:
  affsolve check model.mps solution.json
  affsolve check model.mps values.csv --tol 1e-6
  affsolve check model.mps proof.json --exact
  affsolve solve model.mps --json | affsolve check model.mps -

Exit codes: 0 accepted, 1 rejected, 2 bad input or usage.
"""


@click.command(cls=Command, epilog=_EPILOG)
@click.argument("arguments", metavar="MODEL SOLUTION", nargs=-1, type=FILE)
@click.option(
    "--tol",
    type=float,
    metavar="TOL",
    help=f"As for solve: errors up to 100 times this pass.  [default: {Options.tol}]",
)
@click.option(
    "--exact", is_flag=True, help="Check the fractions of solve --exact, with no tolerance."
)
@sense_flags
@reading_flags
@json_flag
@click.option("--quiet", is_flag=True, help="Print only the verdict.")
def check(arguments: tuple[str, ...], as_json: bool, quiet: bool, **flags: Any) -> Exit:
    """Check a solution or a certificate against its model.

    MODEL is one file, or the three CSV files A, b and c, as for solve.

    SOLUTION is JSON, CSV or .xlsx, as solve writes it. Nothing in it is trusted. It may also hold
    only names and values, which are then checked for feasibility. Give - to read it from a pipe.
    """
    if len(arguments) < 2:
        raise click.UsageError(f"Missing argument '{'SOLUTION' if arguments else 'MODEL'}'.")
    *files, solution = arguments
    if solution == "-" and "-" in files:
        raise click.UsageError("MODEL and SOLUTION cannot both be standard input.")
    if flags["exact"] and flags["tol"] is not None:
        raise click.UsageError("--exact has no tolerance: leave out --tol.")
    model, solution_source = model_input(files, flags, "SOLUTION"), source_of(solution, "SOLUTION")
    options = options_from(flags)

    from affsolve.cli.display.check import report_json, show_findings, show_verdict
    from affsolve.cli.display.solve import show_model
    from affsolve.jobs.check import check as check_claim
    from affsolve.jobs.check_exact import check_exactly

    problem = read_model(model, options)
    claim = read_claim(solution_source, problem, exact=options.exact)
    if options.exact:
        report = check_exactly(problem, claim)
    else:
        report = check_claim(problem, claim, options.tol)
    for warning in report.warnings:
        complain("warning", warning)
    screen = Screen(sys.stdout)
    if as_json:
        screen.write(report_json(problem, claim, report))
    else:
        if not quiet:
            show_model(screen, problem, model.sources[0])
            show_findings(screen, claim, report, 0 if options.exact else options.tol)
        show_verdict(screen, report)
    return Exit.OK if report.ok else Exit.NOT_ALL_RIGHT
