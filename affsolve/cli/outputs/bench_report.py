"""The `--output` of `bench`: the report, and the progress file beside it."""

from __future__ import annotations

import shutil
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from affsolve.cli.display.screen import complain
from affsolve.cli.exits import Failure
from affsolve.cli.outputs.files import OutputFile

if TYPE_CHECKING:
    from affsolve.bench.executors import Warn
    from affsolve.bench.job import Plan
    from affsolve.bench.progress_file import Progress
    from affsolve.bench.run import Run


class ReportFile:
    """Checked when made, before the work starts."""

    def __init__(self, path: Path, inputs: Sequence[Path]) -> None:
        self._report = OutputFile(path, [".csv", ".json"], inputs)
        self._progress_path = OutputFile(Path(f"{path}.progress"), None, inputs).path
        self.is_csv = self._report.ending == ".csv"

    def begin(self, plan: Plan, warn: Warn, *, resume: bool) -> Progress:
        from affsolve.bench.progress_file import Progress
        from affsolve.formats import FormatError

        self._progress = Progress(self._progress_path, plan, warn)
        try:
            if resume:
                self._progress.resume()
        except FormatError as error:
            raise Failure(f"cannot resume from {error}") from None
        except OSError as error:
            raise Failure.at(f"cannot resume from {self._progress_path}", error) from None
        return self._progress

    def write(self, report: str, run: Run) -> None:
        """The progress file goes once the report holds all that resuming could give."""
        if not run.is_final:
            keep_earlier(self._report.path)
        self._report.write([report])
        if run.is_final and self._progress.has_other_models:
            complain("warning", f"{self._progress_path} is kept: it has rows of other models too")
        elif run.is_final:
            self._progress.discard()


def keep_earlier(path: Path) -> None:
    """Copy a file that the outcome of an unfinished run is about to replace."""
    from affsolve.bench.progress_file import free_name_beside

    if not path.exists():
        return
    try:
        kept = shutil.copy2(path, free_name_beside(path))
    except OSError as error:
        raise Failure.at(f"cannot keep a copy of the earlier {path}", error) from None
    complain("warning", f"this run is unfinished, so the earlier {path} is kept as {kept}")
