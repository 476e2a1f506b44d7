"""Potential reduction: the potential, its line search, and where it is shown."""

import pickle

import numpy as np
import pytest
from random_lps import random_lp, random_lp_in_units
from support.cli import FARMER, affsolve
from support.potential import assert_potential_falls

from affsolve import read, solve
from affsolve.forms.standard_form import standard_form
from affsolve.linalg.newton import NewtonSystem
from affsolve.methods import potential_reduction
from affsolve.methods.potential_reduction import CHARGE, GAP_WEIGHT, PotentialReduction
from affsolve.methods.start import least_squares_start

METHOD = "potential-reduction"


def test_the_potential_falls_at_each_step_whatever_the_status():
    results = [
        solve(problem, method=METHOD, presolve=False)
        for seed in range(40)
        for problem in (random_lp(seed)[0], random_lp_in_units(seed)[2])
    ]
    assert {result.status for result in results} == {"optimal", "infeasible", "unbounded"}
    for result in results:
        assert_potential_falls(result.history)


def test_each_step_goes_to_the_lowest_potential_on_its_line(monkeypatch):
    form = standard_form(read(FARMER))
    system = NewtonSystem(form.A)
    start, method = least_squares_start(form, system, 1.0), PotentialReduction(form, system)
    s, v, n = start.slacks, start.duals, start.slacks.size
    charges, moves, move = np.full(2, CHARGE * n * start.mu), [], method._move
    monkeypatch.setattr(method, "_move", lambda mu: moves.append(move(mu)) or moves[-1])

    def potential(direction, primal, dual):
        products = (s + primal * direction.slacks) * (v + dual * direction.duals)
        gap = products.sum() + charges @ [1 - primal, 1 - dual]
        return GAP_WEIGHT * n * np.log(gap) - np.log(n * products).sum()

    point = method.start(start)
    for _ in range(6):
        before, point = point, method.step(point)
        direction, primal, dual = moves[-1]
        assert point.potential == pytest.approx(potential(direction, primal, dual))
        assert point.r == pytest.approx((1 - primal) * before.r, abs=1e-6)
        lengths = np.linspace(0, min(direction.lengths()), 200, endpoint=False)
        lowest = min(potential(direction, length, length) for length in lengths)
        assert point.potential < lowest + 0.01 * (before.potential - lowest)
        s, v = s + primal * direction.slacks, v + dual * direction.duals
        charges *= [1 - primal, 1 - dual]


def test_a_potential_that_stops_falling_is_a_stall(monkeypatch):
    monkeypatch.setattr(potential_reduction, "MOST_HALVINGS", 0)
    result = solve(read(FARMER), method=METHOD)
    assert (result.status, result.finished_by) == ("optimal", "predictor-corrector")
    assert [record.method for record in result.history].count(METHOD) == 1
    shown = affsolve("solve", FARMER, "--method", METHOD).out
    assert shown.split("handed over")[1].splitlines()[1].endswith(" -")


def test_the_table_the_json_and_the_records_hold_the_potential():
    history = affsolve("solve", FARMER, "--method", METHOD, "--json").json["history"]
    usual = affsolve("solve", FARMER, "--json").json["history"]
    assert {tuple(record) for record in history} == {(*usual[0], "potential")}
    *falling, on_face = (record["potential"] for record in history)
    assert on_face is None

    lines = affsolve("solve", FARMER, "--method", METHOD).out.splitlines()
    assert max(map(len, lines)) <= 80
    head = next(k for k, line in enumerate(lines) if line.endswith("  potential"))
    *shown, last = (line.split()[-1] for line in lines[head + 2 :][: len(history)])
    assert (list(map(float, shown)), last) == (pytest.approx(falling, rel=1e-5), "-")

    result = pickle.loads(pickle.dumps(solve(read(FARMER), method=METHOD)))
    assert [record.potential for record in result.history[:-1]] == pytest.approx(falling)
