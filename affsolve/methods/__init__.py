"""The interior-point methods. Each gives the loop in `loop.py` a start and a step.

Start there, then read `primal.py` and `affine.py`: they are primal affine scaling. The files named
`*_passes` are their compiled loops over vectors.
"""
