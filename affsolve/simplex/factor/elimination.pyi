"""Only Cython code calls this module; see elimination.pxd."""
