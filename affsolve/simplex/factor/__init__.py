"""The LU factor of a basis. Start at `lu.pyx`; `elimination.pyx` chooses its pivots."""
