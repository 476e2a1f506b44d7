"""The reductions. Each file holds one: its record, how it is applied, and its undo.

Start at `singleton_rows.pyx`. `presolve/passes.pyx` says when each runs.
"""
