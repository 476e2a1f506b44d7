"""A start near an earlier optimum: well centred, and as far inside as the change calls for.

Skajaa, Andersen and Ye (2013) mix a fixed share of a cold start into the optimum. Here each slack
and its dual move in until their product is mu, and mu follows from what the old pair now misses.
"""

import numpy as np

from affsolve.forms.standard_form import StandardForm
from affsolve.methods.start import Start
from affsolve.problem import Vector

# Of the root mean square of what is missed. A plain mean would overlook a few large changes.
MU_SHARE, LEAST_MU = 0.2, 1e-10


def restart(form: StandardForm, x: Vector, y: Vector) -> Start:
    bounded, boxed = form.bounded, form.boxed
    x = x.copy()
    np.maximum(x[:bounded], form.lower, out=x[:bounded])
    np.minimum(x[:boxed], form.u, out=x[:boxed])
    z = form.c - form.A.transposed_times(y)
    slacks = _slacks(form, x)
    duals = np.maximum(np.concatenate([z[:bounded], -z[:boxed]]), 0)
    wrong = np.concatenate([np.maximum(-z[boxed:bounded], 0), np.abs(z[bounded:])])
    r = np.abs(form.b - form.A.times(x))
    missed = np.concatenate([slacks * duals, wrong * (1 + np.abs(x[boxed:])), r * (1 + np.abs(y))])
    mu = max(MU_SHARE * float(np.sqrt(missed @ missed / max(slacks.size, 1))), LEAST_MU)
    # A slack and its dual grow by the same amount.
    shift = np.maximum(mu - slacks * duals, 0)
    shift *= 2 / (slacks + duals + np.sqrt((slacks - duals) ** 2 + 4 * mu))
    room, half = slacks + shift, (form.u - form.lower[:boxed]) / 2
    room[:boxed], room[bounded:] = np.minimum(room[:boxed], half), np.minimum(room[bounded:], half)
    np.maximum(x[:bounded], form.lower + room[:bounded], out=x[:bounded])
    np.minimum(x[:boxed], form.u - room[bounded:], out=x[:boxed])
    slacks = np.maximum(_slacks(form, x), room)
    return Start(x, y, slacks, np.maximum(duals, mu / slacks), mu)


def _slacks(form: StandardForm, x: Vector) -> Vector:
    return np.concatenate([x[: form.bounded] - form.lower, form.u - x[: form.boxed]])
