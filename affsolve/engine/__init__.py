"""From a minimisation to a verdict that the judge has passed.

Start at `strategy.py`, which chooses the programs to solve. `attempts.py` runs the methods on one
of them, and `round_trip.py` carries it down to their form and their answer back. `crossover.py`
goes on from an optimum to a vertex, and `certificates/` proves that there is none.
A `warm_start` is matched to the model by name.
`explanations.py` then looks for ties, or for an irreducible `conflict`, and `exact_verdict.py`
proves the verdict in fractions. A model's `huge_numbers` and `tiny_numbers` are set aside first,
and `number_places.py` names them.
"""
