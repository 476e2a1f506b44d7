"""Helpers for names, file names and the sentences of messages. They import no NumPy.

`phrasing.py` makes a user's text safe to print, `renaming.py` makes names that do not collide, and
`file_names.py` reads endings.
"""
