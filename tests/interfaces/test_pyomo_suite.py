"""Pyomo's LP test models. Its package leaves their answers out, so HiGHS supplies them."""

import unittest

import pytest

highspy = pytest.importorskip("highspy")
pyo = pytest.importorskip("pyomo.environ")
suite = pytest.importorskip("pyomo.solvers.tests.models.base")
pytest.importorskip("pyomo.solvers.tests.models.LP_unique_duals")  # the package leaves it out

import affsolve.interfaces.pyomo  # noqa: E402, F401 - registers the solver

MODELS = {name: case for name, case in suite.all_models().items() if name.startswith("LP_")}


def generated(name):
    case = MODELS[name]()
    case.generate_model(["dual", "rc"])
    case.warmstart_model()
    return case


def solved(name):
    """The model with its solution, loaded as Pyomo's tests load it. None if it has none."""
    case = generated(name)
    _, results = case.solve("affsolve", "python", {}, {}, False, False)
    case.post_solve_test_validation(unittest.TestCase(), results)
    assert len(results.solution) == (not case.solve_should_fail)
    if case.solve_should_fail:
        return None
    if name.endswith("_kernel"):
        case.model.load_solution(results.solution(0))
    else:
        case.model.solutions.load_from(results)
    return case.model


@pytest.mark.parametrize("name", MODELS)
def test_model(name, tmp_path):
    """By way of a file, since Pyomo's interface to HiGHS takes no kernel or matrix model."""
    generated(name).model.write(path := str(tmp_path / "model.lp"))
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(path)
    highs.run()
    model = solved(name)
    assert (model is not None) == (highs.getModelStatus() == highspy.HighsModelStatus.kOptimal)
    if model is None:
        return
    (objective,) = model.component_data_objects(pyo.Objective, active=True)
    assert pyo.value(objective) == pytest.approx(highs.getObjectiveValue())
    for row in model.component_data_objects(pyo.Constraint, active=True):
        assert not row.has_lb() or row() >= row.lb - 1e-9
        assert not row.has_ub() or row() <= row.ub + 1e-9


@pytest.mark.parametrize("name", [name for name in MODELS if "duals" in name])
def test_prices(name):
    theirs = generated(name.removesuffix("_kernel")).model
    pyo.SolverFactory("highs").solve(theirs)
    for suffix in ("dual", "rc"):
        ours, expected = (
            {part.name: price for part, price in getattr(model, suffix).items()}
            for model in (solved(name), theirs)
        )
        assert ours == pytest.approx(expected)
