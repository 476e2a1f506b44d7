"""Only Cython code calls this module; see triangle.pxd."""
