"""Pyomo's conventions."""

import pytest

import affsolve

pyo = pytest.importorskip("pyomo.environ")
Ending = pyo.TerminationCondition


@pytest.fixture
def solver():
    made = affsolve.interfaces.pyomo.Solver
    solver = pyo.SolverFactory("affsolve")
    assert isinstance(solver, made)
    return solver


def plan(sign=1):
    """Its optimum is 8, 2, 0, 3, and has one set of prices."""
    model = pyo.ConcreteModel()
    x = model.x = pyo.Var(range(4), within=pyo.NonNegativeReals)
    model.hours = pyo.Param(initialize=12, mutable=True)
    gain = 6 * x[0] + 8 * x[1] + x[2] - x[3] + 10
    model.gain = pyo.Objective(expr=sign * gain, sense=pyo.maximize if sign > 0 else pyo.minimize)
    model.oven = pyo.Constraint(expr=x[0] + 2 * x[1] + x[2] <= model.hours)
    model.flour = pyo.Constraint(expr=(-9, 1 - x[0] - x[1] - x[2], 5))
    model.rent = pyo.Constraint(expr=x[3] == 3)
    model.roomy = pyo.Constraint(expr=(None, x[0] + x[1], 15))
    model.ample = pyo.Constraint(expr=(4, x[0] + x[1], None))
    for name in ("dual", "rc"):
        model.add_component(name, pyo.Suffix(direction=pyo.Suffix.IMPORT))
    return model


def values(model):
    return [each.value for each in model.x.values()]


def by_name(suffix):
    return {part.name: number for part, number in suffix.items()}


@pytest.mark.parametrize("sign", [1, -1])
def test_the_answer_is_that_of_pyomos_highs(solver, sign):
    pytest.importorskip("highspy")
    ours, theirs = plan(sign), plan(sign)
    results = solver.solve(ours)
    pyo.assert_optimal_termination(results)
    assert results.problem.upper_bound == results.problem.lower_bound == pytest.approx(sign * 71)
    assert values(ours) == pytest.approx([8, 2, 0, 3])
    assert solver.result.basis is not None
    pyo.SolverFactory("highs").solve(theirs)
    assert by_name(ours.dual) == pytest.approx(by_name(theirs.dual))
    assert by_name(ours.rc) == pytest.approx(by_name(theirs.rc))


def test_a_slack_is_the_farther_bound_less_the_activity(solver):
    model = plan()
    model.slack = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    solver.solve(model)
    expected = {"oven": 0, "flour": 14, "rent": 0, "roomy": 5, "ample": -6}
    assert by_name(model.slack) == pytest.approx(expected)


def test_loading_later(solver, capsys):
    model = plan()
    results = solver.solve(model, load_solutions=False)
    assert values(model) == [None] * 4
    results.write()
    assert "Termination condition: optimal" in capsys.readouterr().out
    model.solutions.load_from(results)
    assert values(model) == pytest.approx([8, 2, 0, 3])
    assert model.dual[model.oven] == pytest.approx(2)


def test_each_solve_reads_the_model_as_it_now_is(solver):
    model = plan()
    solver.solve(model)
    model.hours = 14
    model.switch = pyo.Var(within=pyo.Binary)
    model.switch.fix(1)
    model.cap = pyo.Constraint(expr=model.switch * model.x[0] <= 2)
    model.off = pyo.Block()
    model.off.curved = pyo.Constraint(expr=model.x[0] ** 2 <= -1)
    model.off.deactivate()
    model.x[2].fix(1)
    solver.solve(model)
    assert values(model) == pytest.approx([2, 5.5, 1, 3])


@pytest.mark.parametrize(("total", "ending"), [(0.3, Ending.optimal), (0.31, Ending.infeasible)])
def test_constant_rows_and_no_objective(solver, total, ending):
    model = pyo.ConcreteModel()
    model.x = pyo.Var([0, 1], initialize={0: 0.1, 1: 0.2})
    model.x.fix()
    model.total = pyo.Constraint(expr=model.x[0] + model.x[1] == total)
    assert solver.solve(model).solver.termination_condition == ending


def test_a_block_by_itself(solver):
    model = pyo.ConcreteModel()
    model.part = pyo.Block()
    model.part.transfer_attributes_from(plan())
    model.elsewhere = pyo.Constraint(expr=model.part.x[0] <= -1)
    solver.solve(model.part)
    assert values(model.part) == pytest.approx([8, 2, 0, 3])


def test_a_kernel_model(solver):
    kernel = pytest.importorskip("pyomo.kernel")
    model = kernel.block()
    model.x, model.dual = kernel.variable(), kernel.suffix(direction=kernel.suffix.IMPORT)
    model.cost, model.floor = kernel.objective(3 * model.x), kernel.constraint(model.x >= 2)
    solver.solve(model)
    assert (model.x.value, model.dual[model.floor]) == pytest.approx((2, 3))


def interrupt(record):
    raise KeyboardInterrupt


@pytest.mark.parametrize(
    ("change", "keywords", "ending"),
    [
        (lambda model: model.hours.set_value(-1), {}, Ending.infeasible),
        (
            lambda model: (model.rent.deactivate(), model.gain.set_value(model.x[3])),
            {},
            Ending.unbounded,
        ),
        (id, {"timelimit": 0}, Ending.maxTimeLimit),
        (id, {"options": {"max_iter": 0}}, Ending.maxIterations),
        (id, {"options": {"callback": interrupt}}, Ending.userInterrupt),
    ],
)
def test_only_an_optimum_is_loaded(solver, change, keywords, ending, caplog):
    change(model := plan())
    solver.options["presolve"] = False
    results = solver.solve(model, **keywords)
    assert results.solver.termination_condition == ending
    assert not pyo.check_optimal_termination(results)
    assert (values(model), len(results.solution)) == ([None] * 4, 0)
    assert "loaded no solution" in caplog.text


def disjunction(model):
    from pyomo.gdp import Disjunction

    return Disjunction(expr=[[model.x[0] == 0], [model.x[1] == 0]])


@pytest.mark.parametrize(
    "part",
    [
        lambda model: pyo.Constraint(expr=model.x[0] * model.x[1] <= 1),
        lambda model: pyo.Constraint(expr=pyo.exp(model.x[0]) <= 1),
        lambda model: pyo.SOSConstraint(var=model.x, sos=1),
        lambda model: pyo.Objective(expr=model.x[0]),
        lambda model: pyo.LogicalConstraint(expr=~model.flag),
        disjunction,
    ],
)
def test_more_than_an_lp_is_refused_by_name(solver, part):
    model = plan()
    model.flag = pyo.BooleanVar()
    model.extra = part(model)
    with pytest.raises(ValueError, match="'extra"):
        solver.solve(model)


def test_a_quadratic_objective_is_refused(solver):
    model = plan()
    model.gain.expr -= model.x[0] ** 2
    with pytest.raises(ValueError, match="'gain' is not linear"):
        solver.solve(model)


def test_integer_variables_are_refused_unless_relaxed(solver):
    model = plan()
    model.x[1].domain, model.hours = pyo.NonNegativeIntegers, 12.5
    with pytest.raises(ValueError, match=r"'x\[1\]' is discrete"):
        solver.solve(model)
    pyo.TransformationFactory("core.relax_integer_vars").apply_to(model)
    solver.solve(model)
    assert values(model) == pytest.approx([7.5, 2.5, 0, 3])


def test_a_fixed_variable_needs_a_value(solver):
    model = plan()
    model.x[3].fix()
    with pytest.raises(ValueError, match=r"x\[3\]"):
        solver.solve(model)


def test_an_abstract_model_is_refused(solver):
    with pytest.raises(ValueError, match="create_instance"):
        solver.solve(pyo.AbstractModel())


def test_options_of_one_solve_do_not_stay(solver):
    solver.options["method"] = "dual"
    for keywords, method in (
        ({"options": {"method": "simplex"}}, "simplex"),
        ({"options_string": "method=primal-dual tol=1e-7"}, "primal-dual"),
        ({}, "dual"),
    ):
        solver.solve(plan(), **keywords)
        assert solver.result.method == method
    with pytest.raises(ValueError, match="no option 'mipgap'"):
        solver.solve(plan(), options={"mipgap": 0.1})


@pytest.mark.parametrize("tee", [True, False])
def test_the_log(solver, tee, capsys, tmp_path):
    solver.solve(plan(), tee=tee, logfile=tmp_path / "log")
    log = (tmp_path / "log").read_text()
    assert "Objective  71" in log
    assert capsys.readouterr().out == (log if tee else "")


def test_a_warm_start_takes_the_values_and_then_the_last_basis(solver):
    model = plan()
    model.x.set_values(dict(enumerate([8, 2, 0, 3])))
    solver.solve(model, warmstart=True)
    assert "point" in solver.result.reused
    model.hours = 13
    solver.solve(model, warmstart=True)
    assert "basis" in solver.result.reused
    assert values(model) == pytest.approx([7, 3, 0, 3])
    solver.solve(model)
    assert solver.result.reused == ()
