"""A Result as JSON or CSV, and back in as a claim that `check` can test.

Start at `json_writer.py`, or at `reader.py`.
"""
