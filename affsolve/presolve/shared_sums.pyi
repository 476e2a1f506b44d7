from affsolve.presolve.model import Model
from affsolve.problem import Indices

def find_shared_sums(
    model: Model,
) -> tuple[Indices, tuple[list[float], list[int], list[int]]] | None:
    """Each row's sum or -1, and the sums as rows of a CSR matrix. None if they save too little."""
