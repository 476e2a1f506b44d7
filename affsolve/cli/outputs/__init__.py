"""The files that a command writes: checked before the work, and replaced in one step.

Start at `files.py`.
"""
