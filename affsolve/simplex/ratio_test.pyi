"""Only Cython code calls this module; see _ratio_test.pxd."""
