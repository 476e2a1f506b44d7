"""Pictures, as matplotlib figures. They need the `plot` extra, and no display.

Start at `solve.py`; `sweep.py` is the picture of `sweep`, and `profile.py` and `paths.py` are
those of `bench`.
"""
