"""One file for each command: its flags, its help, and the order of its steps.

Start at `solve.py`. The list of commands is in `cli/__init__.py`.
"""
