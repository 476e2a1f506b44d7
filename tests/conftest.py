import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def problems():
    """The folder that holds netlib/, infeasible/, kennington/ and meszaros/."""
    folder = os.environ.get("AFFSOLVE_PROBLEMS")
    if not folder:
        pytest.skip(
            "set AFFSOLVE_PROBLEMS to a folder in which `affsolve fetch` has got netlib, "
            "infeasible, kennington and meszaros"
        )
    return Path(folder)


@pytest.fixture
def without_auxiliary_programs(monkeypatch):
    """A certificate must then come from the method's own iterates."""
    monkeypatch.setattr("affsolve.engine.strategy.Strategy._auxiliary", lambda *_, **__: None)
