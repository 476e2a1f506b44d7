"""Units in which a problem's numbers are near 1, so that the methods' constants fit all."""

import numpy as np

from affsolve.linalg.equilibration import blocks_of, equilibrate, geometric_column_factors
from affsolve.linalg.sparse import Matrix
from affsolve.problem import Indices, Vector

# Factors for the rows and for the columns.
Scales = tuple[Vector, Vector]

# Unlike a geometric mean, the mean of a row or column is not misled by tiny entries. Ruiz's rounds
# then bring the largest near 1.
MEAN_ROUNDS, RUIZ_ROUNDS = 6, 2
# Those rounds undo units only slowly. Factors this far apart call for a start that knows none.
WIDE_FACTORS = 2.0**12
GEOMETRIC_STEPS, GEOMETRIC_ACCURACY = 60, 0.02
# The rest are powers of two. An entry this far under 1 is lost, however much further it is.
LOST_ENTRY = 12
# A number this far from the median is a penalty or rounding, and says nothing of the others.
OUTLIER = 20
# Parts of a model whose amounts differ by no more than this can share a unit.
LIKE_SIZES = 16
# Sizes are ordinary until one is this many times the next smaller, or the one that is needed.
GAP, SPAN = 1e4, 1e8
# Keeps products of the units within floating point.
WIDEST_EXPONENT = 300


def matrix_scales(A: Matrix) -> Scales:
    plain = equilibrate(A, MEAN_ROUNDS, RUIZ_ROUNDS)
    if not A.data.size or all(each.max() <= WIDE_FACTORS * each.min() for each in plain):
        return plain
    logs = np.log2(np.abs(A.data))
    start = geometric_column_factors(A, logs, GEOMETRIC_STEPS, GEOMETRIC_ACCURACY)

    def imbalance(scales: Scales) -> float:
        shifts = np.log2(scales[0])[A.indices] + np.repeat(np.log2(scales[1]), np.diff(A.indptr))
        return float(np.minimum(np.abs(logs + shifts), LOST_ENTRY).sum())

    return min(plain, equilibrate(A, MEAN_ROUNDS, RUIZ_ROUNDS, start), key=imbalance)


def block_scales(A: Matrix, lower: Vector, upper: Vector, costs: Vector) -> Vector | float:
    """Parts that share no row have a unit each, which only their bounds and costs can tell.

    The vectors are scaled by `matrix_scales`, and hold the columns and then the rows.
    """
    count, blocks = blocks_of(A)
    if count <= 1:
        return 1.0
    demand = _quantiles(np.clip(0, lower, upper), blocks, count, 0.5)
    limit = np.fmin(*(_quantiles(bound, blocks, count, 0) for bound in (lower, upper)))
    price = _quantiles(costs, blocks, count, 0.5)
    # An amount times its price is in the objective's unit, which all parts share.
    worth = demand + price
    if np.isnan(worth).all():
        shared = np.nan_to_num(np.fmin.reduce(limit + price))
    else:
        shared = np.median(worth[~np.isnan(worth)])
    size = demand
    for guess in (shared - price, limit):
        size = np.where(np.isnan(size), guess, size)
    shift = np.nan_to_num(size - size[np.argmax(np.bincount(blocks) * ~np.isnan(size))])
    shift[np.abs(shift) <= LIKE_SIZES] = 0
    factors: Vector = np.exp2(np.clip(shift.round(), -WIDEST_EXPONENT, WIDEST_EXPONENT))
    return factors[blocks]


def typical_size(*candidates: Vector) -> float:
    """A power of two near the typical nonzero of the first vector that has any."""
    for values in candidates:
        exponents = np.frexp(values[values != 0])[1]
        if exponents.size:
            if exponents.max() - exponents.min() > OUTLIER:
                middle = (exponents.size - 1) // 2
                median = np.partition(exponents, middle)[middle]
                exponents = exponents[np.abs(exponents - median) <= OUTLIER]
            exponent = exponents.sum() / exponents.size - 0.5
            return 2.0 ** round(min(max(exponent, -WIDEST_EXPONENT), WIDEST_EXPONENT))
    return 1.0


def largest_ordinary(sizes: Vector, needed: float = 0.0) -> float:
    """Where the sizes end that are like those which the optimum must have, or like `needed`.

    A negative size forces the optimum to be that large. A positive one only allows it.
    """
    allowed = sizes[(sizes > 0) & (sizes < np.inf)]
    needed = max(needed, -sizes.min(initial=0)) or (allowed.min() if allowed.size else 0)
    ladder = np.sort(np.append(allowed[(allowed > needed) & (allowed < SPAN * needed)], needed))
    gaps = np.flatnonzero(ladder[1:] > GAP * ladder[:-1])
    return float(ladder[gaps[0] if gaps.size else -1])


def _quantiles(values: Vector, blocks: Indices, count: int, share: float) -> Vector:
    """For each block, that quantile of the log2 of its finite nonzeros. NaN if it has none."""
    known = np.isfinite(values) & (values != 0)
    logs, blocks = np.log2(np.abs(values[known])), blocks[known]
    counts = np.bincount(blocks, minlength=count)
    places = np.cumsum(counts) - counts + (share * (counts - 1)).astype(int)
    found = np.full(count, np.nan)
    found[counts > 0] = logs[np.lexsort((logs, blocks))[places[counts > 0]]]
    return found
