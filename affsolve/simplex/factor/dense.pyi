"""Only Cython code calls this module; see dense.pxd."""
