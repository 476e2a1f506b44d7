"""The solvers of a run. Ours come first, and the very first is the one that the report is about."""

from dataclasses import dataclass

from affsolve.options import Options


@dataclass(frozen=True)
class Contestant:
    """affsolve, or with `engine` HiGHS, which takes the sense, threads and time limit only."""

    options: Options
    engine: str | None = None

    @property
    def is_peer(self) -> bool:
        return self.engine is not None

    @property
    def name(self) -> str:
        return f"highs-{self.engine}" if self.is_peer else self.options.method


def highs_contestants(options: Options) -> tuple[list[Contestant], list[str]]:
    """The engines that are installed, and the names of the rest. Raises ImportError."""
    from affsolve.bench.highs import ENGINES, has_engine

    missing = [engine for engine in ENGINES if not has_engine(engine)]
    return [Contestant(options, engine) for engine in ENGINES if engine not in missing], missing
