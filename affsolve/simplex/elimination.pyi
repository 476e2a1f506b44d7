"""Only Cython code calls this module; see _elimination.pxd."""
