"""Only Cython code calls this module; see _lu.pxd."""
