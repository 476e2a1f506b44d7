"""Sparse linear algebra for the Newton systems. Nothing here knows what an LP is.

Start at `newton.py`: a method calls its `factor` and `solve`. `analysis.py` and `ordering.py`
plan the factor once, and `cholesky/` computes it.
"""
