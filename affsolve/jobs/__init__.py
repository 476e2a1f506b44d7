"""The work of the smaller commands, with no terminal: a file for each, named after it.

`second_opinion.py` serves `check`. `references.py` holds the known answers, and the addresses of
the public test sets.
"""
