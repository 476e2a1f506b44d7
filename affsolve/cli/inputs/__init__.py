"""From a command's arguments to what it reads, with one clear message for whatever fails.

Start at `files.py`.
"""
