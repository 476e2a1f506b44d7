"""Other programs' ways in. Each translates its caller's model, calls `solver`, and translates back.

`linprog/` is SciPy's.
"""
