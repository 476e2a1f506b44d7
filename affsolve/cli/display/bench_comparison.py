"""What `bench` shows when there are several solvers: their times side by side."""

from collections.abc import Sequence
from statistics import median

from affsolve.bench.contestants import Contestant
from affsolve.bench.rows import Row
from affsolve.bench.summary import Summary, standings
from affsolve.cli.display.bench import (
    OBJECTIVE_WIDTH,
    SGM_MEANING,
    SGM_UNDEFINED,
    SHORT_METHODS,
    STATUS_WIDTH,
    BenchDisplay,
)
from affsolve.cli.display.screen import Tone
from affsolve.cli.display.table import Column, Table
from affsolve.cli.display.text import MISSING, brief, fitted

_MISS = "*"
_TIME_WIDTH = len(brief(1.0))
_ANSWER = Column("answer", STATUS_WIDTH)
# Most names in the test sets fit this. The other columns make way for it.
_NAMES = Column("problem", 8)
_STANDINGS = (Column("solved", 12), Column("SGM", 10), Column("total", 10), Column("ratio", 6))
_EFFORT = (Column("iter", 5), Column("handed", 6))


class ComparisonDisplay(BenchDisplay):
    def head(self) -> None:
        if self._table:
            upper, _ = self._layout()
            if any(upper):
                self._table.row(["", *upper], ["strong"] * (1 + len(upper)))
        super().head()

    def _columns(self) -> Sequence[Column]:
        return self._layout()[1]

    def _layout(self) -> tuple[list[str], list[Column]]:
        """The titles' upper line, and the columns. For room, fold titles, drop the answer, cut."""
        titles = [SHORT_METHODS.get(each.name, each.name) for each in self._contestants]
        whole = [Column(title, max(len(title), len(_MISS) + _TIME_WIDTH)) for title in titles]
        if self._fits([_ANSWER, *whole]):
            return [], [_ANSWER, *whole]
        parts = [title.rpartition("-") for title in titles]
        upper = [top + dash for top, dash, _ in parts]
        folded = [Column(end, max(len(top), len(end), _TIME_WIDTH)) for top, _, end in parts]
        if self._fits([_ANSWER, *folded]):
            return ["", *upper], [_ANSWER, *folded]
        if self._fits(folded):
            return upper, folded
        cut = [Column(end[:_TIME_WIDTH], _TIME_WIDTH) for _, _, end in parts]
        if not self._fits(cut):
            # A time that is wider than its column takes one of the two spaces before it.
            cut = [column._replace(width=_TIME_WIDTH - 1) for column in cut]
        return [top[:_TIME_WIDTH] for top in upper], cut

    def _fits(self, columns: Sequence[Column]) -> bool:
        return Table(self._screen, [_NAMES, *columns]).width <= self._screen.width

    def _show(self, table: Table, rows: Sequence[Row]) -> None:
        texts = [rows[0].name]
        if _ANSWER in self._columns():
            best = next((row for row in self._ours(rows) if row.solved), rows[0])
            is_optimal = best.status == "optimal"
            texts.append(fitted(best.objective, OBJECTIVE_WIDTH) if is_optimal else best.status)
        tones: list[Tone] = ["plain"] * len(texts)
        fastest = min((row.solve_seconds or 0 for row in rows if row.solved), default=None)
        # The narrowest columns have no gap to spare, so the mark of a miss costs a digit.
        miss_width = min(self._columns()[-1].width, _TIME_WIDTH)
        for row in rows:
            seconds = row.solve_seconds
            texts.append(brief(seconds) if row.solved else _MISS + brief(seconds, miss_width))
            tones.append(
                ("good" if row.solve_seconds == fastest else "plain") if row.solved else "bad"
            )
        table.row(texts, tones)
        for contestant, row in zip(self._contestants, rows, strict=True):
            if not row.solved and row.status != "error":
                self._screen.fact("", f"{_MISS} {contestant.name}: {row.message}", "faint")

    def _ours(self, rows: Sequence[Row]) -> list[Row]:
        return [row for each, row in zip(self._contestants, rows, strict=True) if not each.is_peer]

    def _sum_up(self, table: Sequence[Sequence[Row]], summary: Summary) -> None:
        screen, ranked = self._screen, standings(table, self._contestants)
        compares_methods = len(self._ours(table[0])) > 1
        columns = _STANDINGS + (_EFFORT if compares_methods else ())
        shown = Table.with_names(screen, "solver", ranked, columns)
        shown.head()
        for each, rows in zip(self._contestants, zip(*table, strict=True), strict=True):
            standing = ranked[each.name]
            texts = [
                each.name,
                f"{standing.solved} of {summary.total}",
                MISSING if standing.sgm_seconds is None else f"{standing.sgm_seconds:.4f}",
                f"{standing.total_seconds:.3f}",
                MISSING if standing.ratio is None else f"{standing.ratio:.2f}",
                *(_effort(each, rows) if compares_methods else ()),
            ]
            verdict: Tone = "good" if standing.solved == summary.total else "bad"
            shown.row(texts, ["plain", verdict, "plain", "plain", "strong", "plain", "plain"])
        screen.line()
        missed = [rows for rows in table if not all(row.solved for row in self._ours(rows))]
        screen.fact("Unsolved", ", ".join(rows[0].name for rows in missed))
        screen.fact("SGM", f"in seconds, like all times ({SGM_MEANING})")
        if any(standing.sgm_seconds is None for standing in ranked.values()):
            screen.fact("", SGM_UNDEFINED)
        rival = "HiGHS engine" if any(each.is_peer for each in self._contestants) else "method"
        screen.fact("Ratio", f"of the SGM to that of the fastest {rival}; lower is better")
        if compares_methods:
            screen.fact("Iter", "the median of the iterations on the solved models")
            screen.fact("Handed", "how many of the solved models another method finished")


def _effort(contestant: Contestant, rows: Sequence[Row]) -> list[str]:
    solved = [row for row in rows if row.solved]
    handed = sum(row.finished_by not in (contestant.name, "presolve") for row in solved)
    return [
        f"{median(row.iterations or 0 for row in solved):g}" if solved else MISSING,
        MISSING if contestant.is_peer else str(handed),
    ]
