"""The thread counts of the BLAS that NumPy and SciPy use."""

from threadpoolctl import threadpool_info


def blas_setting():
    """Another package may have loaded a BLAS of its own, which a solve leaves alone."""
    pools = [pool for pool in threadpool_info() if pool["user_api"] == "blas"]
    of_wheels = [pool for pool in pools if "scipy_openblas" in pool["filepath"]]
    return {pool["num_threads"] for pool in of_wheels or pools}
