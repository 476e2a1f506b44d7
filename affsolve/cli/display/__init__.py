"""All that is drawn on the terminal, in a file for each command or part of a result.

Start at `solve.py`. `screen.py`, `table.py`, `text.py` and `progress.py` serve them all.
"""
