"""A sparse revised simplex method, and crossover to it from an interior point.

Start at `method.py`. `run.py` reports its pivots, and `tableau.pyx` holds the basis that all the
compiled parts work on.
"""
