"""LU with partial pivoting on a column-major block. Unlike dgetrf, it skips dependent columns."""

from libc.math cimport fabs
from libc.stdint cimport int64_t
from libc.string cimport memcpy
from scipy.linalg.cython_blas cimport daxpy, dgemm, dswap, dtrsm, idamax

cdef enum:
    PANEL = 32


cdef int dense_lu(
    double* block, int rows, int columns, double smallest_pivot, int* row_names, int* column_names
) noexcept nogil:
    """Returns the rank. The factors fill that many columns, and the names follow the pivots.

    A row's name starts as its number. One panel is worked at a time, so the columns after the last
    pivot cost nothing. `block` has a spare column at the end.
    """
    cdef int rank = 0, taken = 0, width, below, i, k
    cdef double one = 1, minus_one = -1
    cdef double* panel
    cdef double* spare = block + <int64_t>columns * rows
    while rank < rows and taken < columns:
        width, panel = min(<int>PANEL, columns - taken), block + <int64_t>rank * rows
        for k in range(width):
            memcpy(spare, block + <int64_t>(taken + k) * rows, rows * sizeof(double))
            for i in range(rows):
                panel[<int64_t>k * rows + i] = spare[row_names[i]]
            column_names[rank + k] = column_names[taken + k]
        taken, below = taken + width, rows - rank
        if rank:
            dtrsm("L", "L", "N", "U", &rank, &width, &one, block, &rows, panel, &rows)
            dgemm(
                "N", "N", &below, &width, &rank, &minus_one, block + rank, &rows, panel, &rows,
                &one, panel + rank, &rows,
            )
        rank = _factor_panel(
            block, rows, rank, rank + width, smallest_pivot, row_names, column_names
        )
    return rank


cdef int _factor_panel(
    double* block, int rows, int rank, int end, double smallest_pivot, int* row_names,
    int* column_names,
) noexcept nogil:
    cdef int j, k, i, best, below, step = 1
    cdef double* column
    cdef double* later
    cdef double factor
    for j in range(rank, end):
        column, below = block + <int64_t>j * rows, rows - rank
        if not below:
            break
        best = rank + idamax(&below, column + rank, &step) - 1
        if not fabs(column[best]) >= smallest_pivot:
            continue
        if j > rank:
            memcpy(block + <int64_t>rank * rows, column, rows * sizeof(double))
            column, column_names[rank] = block + <int64_t>rank * rows, column_names[j]
        dswap(&end, block + rank, &rows, block + best, &rows)
        row_names[rank], row_names[best] = row_names[best], row_names[rank]
        for i in range(rank + 1, rows):
            column[i] /= column[rank]
        below -= 1
        for k in range(j + 1, end):
            later = block + <int64_t>k * rows + rank
            factor = -later[0]
            daxpy(&below, &factor, column + rank + 1, &step, later + 1, &step)
        rank += 1
    return rank
