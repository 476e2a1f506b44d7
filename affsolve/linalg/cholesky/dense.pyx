"""The dense kernels of the factorization, on column-major blocks."""

from libc.math cimport sqrt
from libc.stdint cimport int64_t
from scipy.linalg.cython_blas cimport dgemm, dsyrk

# All three are shares of the terms that made a pivot. A weak pivot marks a dependent row. Each
# pivot is lifted by the size of its rounding, which refinement undoes for all but those; one that
# is still no more than noise counts as infinite, and its unknown becomes 0. Dropping every weak
# pivot instead loses rows that are only nearly dependent, and stalls degenerate problems.
cdef double WEAK_PIVOT = 1e-11
cdef double LIFT = 2e-15
cdef double NOISE_PIVOT = 5e-16
cdef int SMALLEST_SYRK = 48


cdef void subtract_product(
    double* a, int a_stride, int rows, int columns, int depth, double sign, double* out, int stride
) noexcept nogil:
    """out -= sign * a @ a[:columns].T; what lands above the diagonal is never read."""
    cdef double one = 1, alpha = -sign
    cdef int top = columns if columns >= SMALLEST_SYRK else 0
    if top:
        dsyrk("L", "N", &columns, &depth, &alpha, a, &a_stride, &one, out, &stride)
    rows -= top
    if rows:
        dgemm(
            "N", "T", &rows, &columns, &depth, &alpha, a + top, &a_stride, a, &a_stride, &one,
            out + top, &stride,
        )


cdef int factor_block(
    double* block, int stride, int rows, int width, const double* scales, double* inverse_pivots
) noexcept nogil:
    """Cholesky by halves. Unlike dpotrf it survives, and counts, weak pivots."""
    cdef int half = (width // 2 + 3) & ~3, i, j, k, weak = 0
    cdef double* column
    cdef double* earlier
    cdef double scale, terms
    if width > LOOP_WIDTH and <int64_t>rows * width * width > 4 * SMALLEST_BLAS_WORK:
        column = block + half * (<int64_t>stride + 1)
        weak = factor_block(block, stride, rows, half, scales, inverse_pivots)
        subtract_product(block + half, stride, rows - half, width - half, half, 1, column, stride)
        return weak + factor_block(
            column, stride, rows - half, width - half, scales + half, inverse_pivots + half
        )
    for j in range(width):
        column = block + <int64_t>j * stride
        for k in range(j):
            earlier = block + <int64_t>k * stride
            scale = earlier[j]
            for i in range(j, rows):
                column[i] -= scale * earlier[i]
        terms = scales[j]
        weak += column[j] <= WEAK_PIVOT * terms
        column[j] += LIFT * terms
        scale = 1 / sqrt(column[j]) if column[j] > NOISE_PIVOT * terms else 0
        inverse_pivots[j] = scale
        for i in range(j, rows):
            column[i] *= scale
    return weak
