cdef enum:
    LOOP_WIDTH = 4  # up to here, one fused pass beats a call to dgemm
    SMALLEST_BLAS_WORK = 600  # multiplications that pay for a call


cdef void subtract_product(
    double* a, int a_stride, int rows, int columns, int depth, double sign, double* out, int stride
) noexcept nogil

cdef int factor_block(
    double* block, int stride, int rows, int width, const double* scales, double* inverse_pivots
) noexcept nogil
