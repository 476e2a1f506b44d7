"""What `check` prints: a line for each test, then the verdict; or the same as JSON."""

import json
import textwrap

from affsolve.cli.display.screen import PAGE_WIDTH, Screen, Tone
from affsolve.cli.display.table import Column, Table
from affsolve.cli.display.text import magnitude
from affsolve.formats.solutions.claim import Claim
from affsolve.formats.solutions.json_writer import finite_or_none, sense_of
from affsolve.jobs.check import Report
from affsolve.judge.optimality import ACCEPTANCE_FACTOR
from affsolve.problem import Problem

FORMAT_VERSION = 1

_COLUMNS = (
    Column("check", len("reduced costs"), left=True),
    Column("result", 6, left=True),
    Column("error", 6),
)
_DETAIL = Column("detail", PAGE_WIDTH - sum(column.width + 2 for column in _COLUMNS), left=True)


def show_findings(screen: Screen, claim: Claim, report: Report, tol: float) -> None:
    screen.fact("Claim", claim.status or "no status")
    if report.objective is not None:
        screen.fact("Objective", f"{report.objective:z.10g}", "strong")
    if tol and claim.status != "infeasible":
        screen.fact("Allowed", f"relative errors up to {ACCEPTANCE_FACTOR * tol:.3g}")
    screen.line()
    if not report.findings:
        return
    table = Table(screen, [*_COLUMNS, _DETAIL])
    table.head()
    for finding in report.findings:
        tones: list[Tone] = ["plain", "good" if finding.passed else "bad", "plain", "plain"]
        result = "ok" if finding.passed else "FAILS"
        cells = [finding.name.replace("_", " "), result, magnitude(finding.error)]
        is_slight = finding.passed and (finding.row is not None or finding.column is not None)
        for part in textwrap.wrap(
            "at worst, " * is_slight + finding.message,
            _DETAIL.width,
            break_long_words=False,
            break_on_hyphens=False,
        ):
            table.row([*cells, part], tones)
            cells = ["", "", ""]
    screen.line()


def show_verdict(screen: Screen, report: Report) -> None:
    screen.fact("Verdict", "accepted" if report.ok else "rejected", "good" if report.ok else "bad")
    screen.fact("", report.message)


def report_json(problem: Problem, claim: Claim, report: Report) -> str:
    document = {
        "format_version": FORMAT_VERSION,
        "ok": report.ok,
        "claimed": claim.status,
        "proved": report.proved,
        "message": report.message,
        "sense": sense_of(problem),
        "objective": finite_or_none(report.objective),
        "checks": [
            vars(finding) | {"error": finite_or_none(finding.error)} for finding in report.findings
        ],
        "warnings": [*problem.warnings, *report.warnings],
    }
    return json.dumps(document, indent=2, allow_nan=False) + "\n"
