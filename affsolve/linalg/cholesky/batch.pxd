# Many updates of rank one to a panel, spread out to its full height and applied in one product.

from libc.stdint cimport int64_t
from libc.string cimport memset

from affsolve.linalg.cholesky.dense cimport subtract_product
from affsolve.linalg.cholesky.supernodes cimport Panel

cdef enum:
    BATCH_COLUMNS = 96


cdef struct Batch:
    double* columns
    double* target
    int height
    int width
    int count
    double sign


cdef inline bint is_worth_batching(Panel* panel, int rows, int columns, int depth) noexcept nogil:
    """For an update of `depth` vectors with `rows` entries, `columns` of them in the top block.

    BLAS does a product about ten times as fast as a loop that scatters it, zeros or not.
    """
    cdef double scattered = (rows - columns / 2.0) * columns * (10 + 2 * depth)
    return depth * (panel.height - panel.width / 2.0) * (panel.width + 16.0) + 100 < scattered


cdef inline double* next_column(Batch* batch, double sign) noexcept nogil:
    """Zeros, for the caller to fill with v. The panel will lose `sign * v v'`."""
    if batch.count == BATCH_COLUMNS or sign != batch.sign:
        flush(batch)
    cdef double* column = batch.columns + <int64_t>batch.count * batch.height
    memset(column, 0, batch.height * sizeof(double))
    batch.count, batch.sign = batch.count + 1, sign
    return column


cdef inline void flush(Batch* batch) noexcept nogil:
    if batch.count:
        subtract_product(
            batch.columns, batch.height, batch.height, batch.width, batch.count, batch.sign,
            batch.target, batch.height,
        )
    batch.count = 0
