"""Only Cython code calls this module; see ratio_test.pxd."""
