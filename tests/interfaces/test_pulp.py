"""PuLP's conventions, in PuLP 3 and 4."""

import math

import pytest

import affsolve

pulp = pytest.importorskip("pulp")
Solver = affsolve.interfaces.pulp.Solver
IS_PULP_4 = hasattr(pulp, "LpSolveStatus")

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")


def variable(model, *arguments):
    return getattr(model, "add_variable", pulp.LpVariable)(*arguments)


def row(model, name):
    return model.get_constraint_by_name(name) if IS_PULP_4 else model.constraints[name]


def status(answer):
    return answer.status.name if IS_PULP_4 else pulp.LpStatus[answer].replace(" ", "")


def plan(sign=1, category="Continuous"):
    """Its optimum is 8, 2, 0, 3, and has one set of prices."""
    model = pulp.LpProblem("plan", pulp.LpMaximize if sign > 0 else pulp.LpMinimize)
    x, y, z, w = columns = [variable(model, name, 0, None, category) for name in "xyzw"]
    model += sign * (6 * x + 8 * y + z - w + 10)
    model += x + 2 * y + z <= 12, "oven"
    model += -x - y - z >= -10, "flour"
    model += w == 3, "rent"
    model += x + y <= 15, "roomy"
    model += x + y >= 4, "ample"
    return model, columns


def values(columns):
    return [column.varValue for column in columns]


@pytest.mark.parametrize("sign", [1, -1])
def test_prices_are_in_the_models_sense_and_a_slack_is_the_bound_less_the_activity(sign):
    model, columns = plan(sign)
    assert status(model.solve(Solver(msg=False))) == "Optimal"
    assert values(columns) == pytest.approx([8, 2, 0, 3])
    assert model.objective.value() == model.solverModel.objective == pytest.approx(sign * 71)
    assert model.solverModel.basis is not None
    assert [sign * column.dj for column in columns] == pytest.approx([0, 0, -5, 0])
    rows = [row(model, name) for name in ("oven", "flour", "rent", "roomy", "ample")]
    assert [sign * each.pi for each in rows] == pytest.approx([2, -4, -1, 0, 0])
    assert [each.slack for each in rows] == pytest.approx([0, 0, 0, 5, -6])


def test_prices_agree_with_pulps_highs():
    pytest.importorskip("highspy")

    def prices(solver):
        model, columns = plan(-1)
        model.solve(solver)
        return [row(model, name).pi for name in ("oven", "flour", "rent")] + [columns[2].dj]

    assert prices(Solver(msg=False)) == pytest.approx(prices(pulp.HiGHS(msg=False)))


def test_an_earlier_plan_does_not_outlive_a_failure():
    model, columns = plan()
    model.solve(Solver(msg=False))
    model += columns[0] >= 50
    assert status(model.solve(Solver(msg=False))) == "Infeasible"
    assert values(columns) == [None] * 4
    assert row(model, "oven").pi is None or math.isnan(row(model, "oven").pi)


def test_unbounded():
    model = pulp.LpProblem("free")
    model += variable(model, "x")
    assert status(model.solve(Solver(msg=False))) == "Unbounded"


@pytest.mark.parametrize(
    ("limit", "name"), [({"timeLimit": 0}, "TimeLimit"), ({"max_iter": 0}, "IterationLimit")]
)
def test_a_limit_gives_no_solution(limit, name):
    model, columns = plan()
    answer = model.solve(Solver(msg=False, presolve=False, **limit))
    assert values(columns) == [None] * 4
    if IS_PULP_4:
        assert (status(answer), answer.has_solution) == (name, False)
    else:
        assert (status(answer), model.sol_status) == ("NotSolved", pulp.LpSolutionNoSolutionFound)


def test_ctrl_c():
    def interrupt(record):
        raise KeyboardInterrupt

    model, columns = plan()
    solver = Solver(msg=False, presolve=False, callback=interrupt)
    if IS_PULP_4:
        assert status(model.solve(solver)) == "Interrupted"
    else:
        with pytest.raises(KeyboardInterrupt):
            model.solve(solver)
    assert values(columns) == [None] * 4


def test_integer_variables_are_refused_unless_relaxed():
    model, columns = plan(category="Integer")
    model += 2 * columns[0] <= 15
    with pytest.raises(pulp.PulpSolverError, match=r"integer variables.*mip=False"):
        model.solve(Solver(msg=False))
    model.solve(Solver(mip=False, msg=False))
    assert values(columns) == pytest.approx([7.5, 2.25, 0, 3])


def test_sos_is_refused():
    model, (x, y, *_) = plan()
    if IS_PULP_4:
        model.add_sos_group(pulp._rustcore.SosKind.Sos1, "one", {x: 1, y: 2})
    else:
        model.sos1["one"] = {x: 1, y: 2}
    with pytest.raises(pulp.PulpSolverError, match="SOS"):
        model.solve(Solver(msg=False))


@pytest.mark.parametrize("options", [{"tolerance": 1}, {"tol": -1}, {"maximize": True}])
def test_a_bad_option_is_named(options):
    with pytest.raises(pulp.PulpSolverError, match=next(iter(options))):
        Solver(**options)


def test_options_survive_a_copy_and_a_dict():
    solver = Solver(msg=False, timeLimit=60, method="dual", gapRel=0.1)
    for twin in (solver.copy(), pulp.getSolverFromDict(solver.toDict())):
        model, _ = plan()
        model.solve(twin)
        assert (model.solverModel.method, twin.timeLimit) == ("dual", 60)


@pytest.mark.parametrize("msg", [True, False])
def test_the_log(msg, capsys, tmp_path):
    plan()[0].solve(Solver(msg=msg, logPath=tmp_path / "log"))
    log = (tmp_path / "log").read_text()
    assert "Objective  71" in log
    assert capsys.readouterr().out == (log if msg else "")


def test_a_warm_start_takes_the_last_basis():
    model, columns = plan()
    model.solve(Solver(msg=False))
    model += columns[0] <= 6
    model.solve(Solver(msg=False, warmStart=True))
    assert "basis" in model.solverModel.reused
    assert values(columns) == pytest.approx([6, 3, 0, 3])
    model.solve(Solver(msg=False))
    assert model.solverModel.reused == ()


def test_a_first_warm_start_takes_the_initial_values():
    model, columns = plan()
    for column, value in zip(columns, [8, 2, 0, 3], strict=True):
        column.setInitialValue(value)
    model.solve(Solver(msg=False, warmStart=True))
    assert "point" in model.solverModel.reused


@pytest.mark.skipif(not IS_PULP_4, reason="in PuLP 3, resolve is solve")
def test_resolve_is_warm():
    model, _ = plan()
    model.solve(Solver(msg=False))
    assert status(model.resolve()) == "Optimal"
    assert "basis" in model.solverModel.reused
