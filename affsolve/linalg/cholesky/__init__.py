"""The supernodal Cholesky factorization, one algorithm a file.

In order of use: `tree`, `supernodes`, `schedule`, `factor` with its `dense` kernels, `triangular`.
"""
