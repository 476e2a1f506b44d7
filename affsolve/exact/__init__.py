"""A model solved in rational arithmetic, from a basis that floating point found.

Start at `search.py`. `lifting.py` solves the equations, and `judge/exact.py` checks the answer.
"""
