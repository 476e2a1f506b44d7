"""Used from Cython only: see mps_fields.pxd."""
