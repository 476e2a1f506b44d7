"""The promise of potential reduction, checked on a history."""

from itertools import pairwise


def assert_potential_falls(history):
    """At each step. A new start has a potential of its own, and the optimal face has none."""
    for before, after in pairwise(history):
        if after.method == "potential-reduction" and after.phase == "newton":
            assert after.potential < before.potential
