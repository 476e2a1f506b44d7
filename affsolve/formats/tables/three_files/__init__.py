"""A model from the three CSV files A, b and c, whose labels and layout must be inferred.

Start at `model.py`. Each file becomes a `grid`, a grid has several `readings`, and `matching.py`
finds those that fit together.
"""
