"""What all formats share, from bytes to lines, names and numbers.

Start at `decoding.py` for reading, and at `writing.py` for writing.
"""
