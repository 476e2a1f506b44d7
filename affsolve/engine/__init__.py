"""From a minimisation to a verdict that the judge has passed.

Start at `strategy.py`, which chooses the programs to solve. `attempts.py` runs the methods on one,
`round_trip.py` carries it to their form and back, and `ladder.py` settles what they leave in doubt.
`certificates/` proves that there is no optimum, and `explanations.py` adds ties, ranges or a
`conflict`. A model's `huge_numbers` and `tiny_numbers` are set aside first.
"""
