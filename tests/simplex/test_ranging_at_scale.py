"""Ranging where the solves skip whole groups of lines."""

import numpy as np
import pytest
from ranging import multi_period_plan

from affsolve import Options
from affsolve.bench.highs import highs_model, new_highs
from affsolve.methods.monitor import LimitReached
from affsolve.solver import run

PLAN = multi_period_plan(6000)


def test_the_ranges_are_those_of_highs():
    shares = []
    result = run(PLAN, Options(ranging=True), on_progress=lambda _, share: shares.append(share))
    assert len(shares) > 5
    assert shares == sorted(shares)
    highs = new_highs("simplex", None, None)
    highs.passModel(highs_model(PLAN))
    highs.run()
    theirs, n = highs.getRanging()[1], PLAN.c.size
    costs = np.c_[theirs.col_cost_dn.value_[:n], theirs.col_cost_up.value_[:n]]
    assert result.ranging.costs == pytest.approx(costs, rel=1e-7, abs=1e-7)
    demands = np.c_[theirs.row_bound_dn.value_, theirs.row_bound_up.value_][:6000]
    assert result.ranging.rhs[:6000] == pytest.approx(demands, rel=1e-7, abs=1e-7)


def test_a_limit_ends_it_and_keeps_the_vertex():
    def stop(_, share):
        if share > 0.6:
            raise LimitReached("time_limit", "Too late.")

    result = run(PLAN, Options(ranging=True), on_progress=stop)
    assert (result.status, result.ranging, bool(result.basis)) == ("optimal", None, True)
    assert result.warnings == ["Too late. There are no ranges."]
