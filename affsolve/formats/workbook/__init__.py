""".xlsx and .ods workbooks. A sheet is read as the CSV that it would save as, to full precision.

Start at `reader.py`. `survey.py` looks at the file before python-calamine takes the values.
"""
