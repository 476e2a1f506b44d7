"""The reductions. A file holds one kind, with its record and undo where it needs its own.

Start at `singleton_rows.pyx`. `presolve/passes.pyx` says when each runs.
"""
