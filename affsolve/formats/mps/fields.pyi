"""Used from Cython only: see fields.pxd."""
