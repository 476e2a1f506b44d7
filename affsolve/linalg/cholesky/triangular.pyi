"""Only Cython code calls this module; see _triangular.pxd."""
