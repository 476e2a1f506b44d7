"""The only code that calls an answer right. It sees the model as read, and no method or file.

Start at `optimality.py`, which accepts, doubts or rejects values and duals. `proofs.py` works
through certificates, `bound.py` bounds the optimum, and `exact.py` checks rational answers.
"""

from affsolve.judge.optimality import ACCEPTANCE_FACTOR, Audit, audit, is_within
from affsolve.judge.proofs import Proof, crossing_bounds, infeasibility_proof, ray_proof
from affsolve.judge.sizes import DATA_TOLERANCE, ROUNDING

__all__ = [
    "ACCEPTANCE_FACTOR",
    "DATA_TOLERANCE",
    "ROUNDING",
    "Audit",
    "Proof",
    "audit",
    "crossing_bounds",
    "infeasibility_proof",
    "is_within",
    "ray_proof",
]
