"""Linear programs as scripts in different fields generate them: the arguments of `linprog`.

Each family gives a list of calls, sized so that HiGHS needs 0.1 to 10 s for all of them.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.random import Generator
from scipy import sparse

Calls = list[dict[str, Any]]
FAMILIES: dict[str, Callable[[Generator], Calls]] = {}
FREE, POSITIVE = (None, None), (0, None)
eye = sparse.eye_array


def family(generate: Callable[[Generator], Calls]) -> Callable[[Generator], Calls]:
    FAMILIES[generate.__name__] = generate
    return generate


def call(c: Any, **arguments: Any) -> Calls:
    return [{"c": c, **arguments}]


def blocks(rows: list[list[Any]]) -> Any:
    given = [[None if part is None else sparse.coo_array(part) for part in row] for row in rows]
    return sparse.block_array(given, format="csr")


def incidence(tails: Any, heads: Any, nodes: int, at_head: Any = -1.0) -> Any:
    arcs = np.arange(len(tails))
    values = np.r_[np.ones(arcs.size), np.broadcast_to(at_head, arcs.size)]
    return sparse.csr_array((values, (np.r_[tails, heads], np.r_[arcs, arcs])), (nodes, arcs.size))


def grid_edges(side: int) -> tuple[Any, Any]:
    node = np.arange(side * side).reshape(side, side)
    return np.r_[node[:-1].ravel(), node[:, :-1].ravel()], np.r_[
        node[1:].ravel(), node[:, 1:].ravel()
    ]


def marginals(m: int, n: int) -> tuple[Any, Any]:
    """The row sums and the column sums of an m by n table."""
    return sparse.kron(eye(m), np.ones((1, n))), sparse.kron(np.ones((1, m)), eye(n))


@family
def quantile_regression(rng: Generator, n: int = 5000, p: int = 20) -> Calls:
    """As scikit-learn writes it, with each coefficient and residual split in two."""
    X = np.c_[np.ones(n), rng.normal(size=(n, p))]
    y = X @ rng.normal(size=p + 1) + rng.standard_t(3, n)
    c = np.r_[np.tile(np.r_[0, np.full(p, 1.0)], 2), np.full(n, 0.7), np.full(n, 0.3)]
    return call(c, A_eq=blocks([[X, -X, eye(n), -eye(n)]]), b_eq=y)


@family
def minimax_fit(rng: Generator, n: int = 5000, degree: int = 20) -> Calls:
    t = np.linspace(-1, 1, n)
    V, one = np.polynomial.chebyshev.chebvander(t, degree), np.ones((n, 1))
    f = np.abs(t - 0.2) + 0.01 * rng.normal(size=n)
    c = np.r_[np.zeros(degree + 1), 1]
    return call(c, A_ub=np.block([[V, -one], [-V, -one]]), b_ub=np.r_[f, -f], bounds=FREE)


@family
def tall_dense(rng: Generator, m: int = 15000, n: int = 10) -> Calls:
    A = rng.normal(size=(m, n))
    return call(rng.normal(size=n), A_ub=A, b_ub=1 + rng.random(m), bounds=FREE)


@family
def optimal_transport(rng: Generator, n: int = 300) -> Calls:
    a, b = rng.random((2, n, 2))
    masses = rng.dirichlet(np.full(n, 5.0), 2).ravel()
    cost = np.square(a[:, None] - b).sum(axis=2).ravel()
    return call(cost, A_eq=sparse.vstack(marginals(n, n)), b_eq=masses)


@family
def min_cost_flow(rng: Generator, side: int = 100) -> Calls:
    one, other = grid_edges(side)
    A = incidence(np.r_[one, other], np.r_[other, one], side * side)
    capacity = rng.integers(5, 30, A.shape[1])
    supply = A @ rng.integers(0, 5, A.shape[1])
    cost = rng.integers(1, 20, A.shape[1])
    return call(cost, A_eq=A, b_eq=supply, bounds=np.c_[0 * capacity, capacity])


@family
def basis_pursuit(rng: Generator, m: int = 200, n: int = 1000) -> Calls:
    A = rng.normal(size=(m, n))
    signal = rng.normal(size=n) * (rng.random(n) < 0.03)
    return call(np.ones(2 * n), A_eq=np.c_[A, -A], b_eq=A @ signal)


@family
def cvar_portfolio(rng: Generator, scenarios: int = 3000, assets: int = 100) -> Calls:
    """Rockafellar and Uryasev's program, with a least expected return."""
    returns = 0.01 * rng.normal(size=(scenarios, 5)) @ rng.normal(size=(5, assets))
    returns += 0.02 * rng.normal(size=(scenarios, assets)) + 0.002 * rng.random(assets)
    mean = returns.mean(axis=0)
    A = blocks([[-returns, -np.ones((scenarios, 1)), -eye(scenarios)], [-mean[None], None, None]])
    return call(
        np.r_[np.zeros(assets), 1, np.full(scenarios, 20 / scenarios)],
        A_ub=A,
        b_ub=np.r_[np.zeros(scenarios), -np.quantile(mean, 0.6)],
        A_eq=np.r_[np.ones(assets), np.zeros(1 + scenarios)][None],
        b_eq=[1],
        bounds=[POSITIVE] * assets + [FREE] + [POSITIVE] * scenarios,
    )


@family
def capacity_expansion(rng: Generator, hours: int = 8760) -> Calls:
    """Wind, sun, gas and a battery. The columns: five capacities, then six series by hour."""
    t, one, each = np.arange(hours), np.ones(hours), eye(hours)
    weather = np.convolve(rng.normal(size=hours + 47), np.hanning(48), "valid")
    wind = np.clip(0.35 + 0.06 * weather, 0, 1)
    sun = np.maximum(np.sin((t - 6) * np.pi / 12), 0) * (0.7 - 0.3 * np.cos(t * np.pi / 4380))
    demand = 1000 + 200 * np.sin((t - 9) * np.pi / 12) + 30 * rng.normal(size=hours)
    # Wind, sun and gas output, charge, discharge and level, and the capacity that limits each.
    limits = zip((wind, sun, one, one, one, one), (0, 1, 2, 3, 3, 4), strict=True)
    capacities = sparse.vstack([sparse.csr_array(np.outer(f, np.eye(5)[k])) for f, k in limits])
    rise = each - eye(hours, k=-1) - eye(hours, k=hours - 1)
    balances = [
        [np.zeros((hours, 5)), each, each, each, -each, each, None],
        [None, None, None, None, -0.95 * each, each / 0.95, rise],
    ]
    return call(
        np.r_[[1.1e5, 4.5e4, 5e4, 1.5e4, 1.2e4], np.repeat([0, 0, 120, 0, 0.5, 0], hours)],
        A_ub=blocks([[-capacities, eye(6 * hours)]]),
        b_ub=np.zeros(6 * hours),
        A_eq=blocks(balances),
        b_eq=np.r_[demand, np.zeros(hours)],
    )


@family
def set_covering(rng: Generator, m: int = 1000, n: int = 20000, ones: int = 8) -> Calls:
    rows = np.concatenate([rng.choice(m, ones, replace=False) for _ in range(n)])
    A = sparse.csc_array((np.ones(rows.size), rows, np.arange(n + 1) * ones), (m, n))
    return call(rng.integers(1, 4, n), A_ub=-A, b_ub=-np.ones(m), bounds=(0, 1))


@family
def many_tiny(rng: Generator, units: int = 200) -> Calls:
    """Data envelopment analysis: a program of 6 rows for each unit."""
    inputs, outputs = rng.uniform(1, 10, (2, 3, units))
    return [
        {
            "c": np.r_[1, np.zeros(units)],
            "A_ub": np.block([[-inputs[:, [k]], inputs], [np.zeros((3, 1)), -outputs]]),
            "b_ub": np.r_[np.zeros(3), -outputs[:, k]],
        }
        for k in range(units)
    ]


@family
def assignment(rng: Generator, n: int = 250) -> Calls:
    A = sparse.vstack(marginals(n, n))
    return call(rng.integers(1, 100, n * n), A_eq=A, b_eq=np.ones(2 * n))


@family
def facility_location(rng: Generator, sites: int = 60, clients: int = 300) -> Calls:
    distances = np.linalg.norm(rng.random((sites, 1, 2)) - rng.random((clients, 2)), axis=2)
    by_site, by_client = marginals(sites, clients)
    return call(
        np.r_[rng.uniform(2, 4, sites), distances.ravel()],
        A_ub=blocks([[-by_site.T, eye(sites * clients)]]),
        b_ub=np.zeros(sites * clients),
        A_eq=blocks([[np.zeros((clients, sites)), by_client]]),
        b_eq=np.ones(clients),
        bounds=(0, 1),
    )


@family
def multicommodity_flow(rng: Generator, side: int = 14, goods: int = 20) -> Calls:
    one, other = grid_edges(side)
    N = incidence(np.r_[one, other], np.r_[other, one], side * side)
    nodes, arcs = N.shape
    demand = rng.integers(1, 6, (goods, nodes)) * (rng.random((goods, nodes)) < 0.1)
    demand[np.arange(goods), rng.choice(nodes, goods, replace=False)] -= demand.sum(axis=1)
    return call(
        np.tile(rng.uniform(1, 10, arcs), goods),
        A_ub=sparse.hstack([eye(arcs)] * goods),
        b_ub=rng.uniform(35, 60, arcs),
        A_eq=sparse.kron(eye(goods), N),
        b_eq=-demand.ravel(),
    )


@family
def markov_decisions(rng: Generator, states: int = 3000, actions: int = 5) -> Calls:
    """The values of a discounted process whose steps are short, as a stock level's are."""
    pairs = states * actions
    own = np.arange(pairs) // actions
    after = np.clip(own[:, None] + rng.integers(-20, 21, (pairs, 6)), 0, states - 1)
    chances = rng.dirichlet(np.ones(6), pairs)
    P = sparse.csr_array((chances.ravel(), (np.repeat(np.arange(pairs), 6), after.ravel())))
    A = 0.95 * P - sparse.kron(eye(states), np.ones((actions, 1)))
    return call(np.ones(states), A_ub=A, b_ub=-rng.random(pairs), bounds=FREE)


@family
def matrix_game(rng: Generator, n: int = 300) -> Calls:
    return call(
        np.r_[np.zeros(n), -1],
        A_ub=np.c_[-rng.normal(size=(n, n)), np.ones(n)],
        b_ub=np.zeros(n),
        A_eq=np.r_[np.ones(n), 0][None],
        b_eq=[1],
        bounds=[POSITIVE] * n + [FREE],
    )


@family
def sparse_classifier(rng: Generator, n: int = 2000, p: int = 60) -> Calls:
    """A support vector machine with a penalty on the weights' sizes."""
    X = rng.normal(size=(n, p))
    y = np.sign(X[:, :8].sum(axis=1) + rng.normal(size=n))[:, None]
    return call(
        np.r_[np.full(2 * p, 5.0), 0, np.ones(n)],
        A_ub=blocks([[-y * X, y * X, -y, -eye(n)]]),
        b_ub=-np.ones(n),
        bounds=[POSITIVE] * (2 * p) + [FREE] + [POSITIVE] * n,
    )


@family
def image_denoising(rng: Generator, side: int = 64) -> Calls:
    """Total variation, with each absolute value as two inequalities."""
    n, D = side * side, incidence(*grid_edges(side), side * side).T
    picture = np.kron(rng.random((8, 8)), np.ones((side // 8, side // 8))).ravel()
    picture += 0.1 * rng.normal(size=n)
    terms, data = sparse.vstack([eye(n), D]), np.r_[picture, np.zeros(D.shape[0])]
    sizes = -eye(data.size)
    return call(
        np.r_[np.zeros(n), np.ones(n), np.full(D.shape[0], 0.6)],
        A_ub=blocks([[terms, sizes], [-terms, sizes]]),
        b_ub=np.r_[data, -data],
        bounds=FREE,
    )


@family
def production_plan(rng: Generator, goods: int = 150, weeks: int = 104, machines: int = 8) -> Calls:
    n = goods * weeks
    demand = rng.integers(0, 40, (goods, weeks)) * (1.2 + np.sin(np.arange(weeks) / 8 - 2))
    hours = rng.random((machines, goods)) * (rng.random((machines, goods)) < 0.3)
    stock = sparse.kron(eye(goods), eye(weeks, k=-1) - eye(weeks))
    return call(
        np.r_[rng.uniform(4, 6, n), np.repeat(rng.uniform(0.1, 0.5, goods), weeks)],
        A_ub=sparse.hstack(
            [sparse.kron(hours, eye(weeks)), sparse.csr_array((machines * weeks, n))]
        ),
        b_ub=np.repeat(1.3 * hours @ demand.mean(axis=1), weeks),
        A_eq=blocks([[eye(n), stock]]),
        b_eq=demand.ravel(),
    )


@family
def two_stage_supply(
    rng: Generator, scenarios: int = 200, depots: int = 10, shops: int = 15
) -> Calls:
    """Stock is placed first, and shipped or missed once the demand is known."""
    by_depot, by_shop = marginals(depots, shops)
    recourse = blocks([[by_depot, None], [-by_shop, -eye(shops)]])
    stock = np.tile(-np.eye(depots + shops, depots), (scenarios, 1))
    costs = np.r_[rng.uniform(1, 5, depots * shops), np.full(shops, 30)] / scenarios
    demand = rng.gamma(4, 10, (scenarios, shops))
    return call(
        np.r_[rng.uniform(4, 6, depots), np.tile(costs, scenarios)],
        A_ub=blocks([[stock, sparse.kron(eye(scenarios), recourse)]]),
        b_ub=np.c_[np.zeros((scenarios, depots)), -demand].ravel(),
    )
