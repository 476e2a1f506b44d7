"""Only Cython code calls this module; see triangular.pxd."""
