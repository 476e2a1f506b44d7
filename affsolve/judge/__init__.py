"""The only code that calls an answer right. It sees the model as read, and no method or file.

`optimality.py` audits values and duals against the `sizes` of the model, and `proofs.py` works
through certificates. Start at the first.
"""

from affsolve.judge.optimality import ACCEPTANCE_FACTOR, Audit, audit, is_feasible, is_optimal
from affsolve.judge.proofs import (
    CERTIFICATE_MARGIN,
    CERTIFICATE_REACH,
    CERTIFICATE_SLIP,
    Proof,
    crossing_bounds,
    infeasibility_proof,
    ray_proof,
)

__all__ = [
    "ACCEPTANCE_FACTOR",
    "CERTIFICATE_MARGIN",
    "CERTIFICATE_REACH",
    "CERTIFICATE_SLIP",
    "Audit",
    "Proof",
    "audit",
    "crossing_bounds",
    "infeasibility_proof",
    "is_feasible",
    "is_optimal",
    "ray_proof",
]
