"""Pictures, as matplotlib figures. They need the `plot` extra, and no display.

Start at `solve.py`; `sweep.py` and `profile.py` are the pictures of `sweep` and `bench`.
"""
