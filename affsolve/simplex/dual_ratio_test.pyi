"""Only Cython code calls this module; see dual_ratio_test.pxd."""
