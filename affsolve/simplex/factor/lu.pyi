"""Only Cython code calls this module; see lu.pxd."""
