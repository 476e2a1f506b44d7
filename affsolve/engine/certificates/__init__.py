"""Finds certificates of infeasibility and unboundedness. Only the judge accepts them.

`divergence.py` sees one in a method's steps, `auxiliary.py` solves for one, and `polish.py` makes
either exact.
"""
