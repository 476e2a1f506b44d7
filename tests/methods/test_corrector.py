"""The rehearsed rounds of the corrector, and the end of a run that finds no face."""

import numpy as np
import pytest

import affsolve
from affsolve.forms.standard_form import standard_form
from affsolve.linalg.newton import NewtonSystem
from affsolve.methods import affine, face
from affsolve.methods.dual import DualAffineScaling
from affsolve.methods.primal import PrimalAffineScaling
from affsolve.methods.start import least_squares_start


def mixed_bounds():
    rng = np.random.default_rng(0)
    A, x = rng.normal(size=(6, 15)), rng.uniform(1, 2, 15)
    lower, upper = np.repeat([0, 0, -np.inf], [6, 7, 2]), np.repeat([3, np.inf], [6, 9])
    c = A.T @ rng.normal(size=6) + np.r_[rng.random(13), 0, 0]
    return affsolve.Problem(c, A, A @ x, A @ x, col_lower=lower, col_upper=upper)


@pytest.mark.parametrize("kind", [PrimalAffineScaling, DualAffineScaling])
def test_rehearsed_rates_are_those_of_the_exact_solve(kind, monkeypatch):
    checked = []

    def rehearse_and_compare(self, move, centring, product):
        by_slack, rates = np.full(move.rates.size, centring), move.rates.copy()
        self._corrector.rehearse(self._factors, rates, by_slack, product, 5, affine.RELAXATION)
        exact = self._less_centring(move, centring - by_slack)
        assert np.abs(rates - move.rates).max() > 0.01
        np.testing.assert_allclose(rates, exact.rates, atol=1e-7)
        checked.append(True)
        return exact

    monkeypatch.setattr(affine.AffineScaling, "_corrected", rehearse_and_compare)
    form = standard_form(mixed_bounds())
    method = kind(form, NewtonSystem(form.A))
    method.step(method.start(least_squares_start(method._form, method._system, 1.0)))
    assert checked


def test_values_reach_their_bounds_though_no_face_is_found(monkeypatch):
    problem = mixed_bounds()
    at_zero = affsolve.solve(problem).x == 0
    monkeypatch.setattr(face.FaceFinder, "near", lambda *_: None)
    monkeypatch.setattr("affsolve.engine.attempts.CLEAN_ERROR", 1e-14)
    result = affsolve.solve(problem, presolve=False)
    assert result.status == "optimal"
    assert at_zero.any()
    assert np.array_equal(result.x == 0, at_zero)
