"""The shapes that the methods want a model in, and the way back from each.

Start at `standard_form.py`, which keeps bounds as bounds and is scaled. `plain_form.py` is the
textbooks' `Ax = b, x >= 0`, which `convert --standard-form` writes. Files are in `formats/`.
"""
