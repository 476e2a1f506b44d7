"""Dikin's iteration exactly as courses teach it.

`method.py` is the iteration, `run.py` follows it to its end, and `strategy.py` finds what that
end proves. If nothing, `reasons.py` says why.
"""
