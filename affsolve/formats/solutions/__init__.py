"""A Result as JSON, CSV or a workbook, and back in as a claim that `check` can test.

Start at `json_writer.py`, or at `reader.py`.
"""
