"""What the operating system allows and provides: memory, containers' limits, child processes.

It uses the standard library alone, so that a child process starts quickly. Start at `memory.py`.
"""
