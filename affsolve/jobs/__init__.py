"""The work of the smaller commands, with no terminal: a file for each, named after it.

`references.py` holds the known answers and the addresses of the public test sets.
"""
