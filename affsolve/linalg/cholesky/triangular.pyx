"""Forward and back substitution with a supernodal factor."""

from libc.stdint cimport int64_t
from scipy.linalg.cython_blas cimport dgemv

from affsolve.linalg.cholesky.supernodes cimport Panel

cdef enum:
    SMALLEST_BLAS_PANEL = 400  # entries
    STRIP = 16  # columns that stay in cache from one right-hand side to the next


cdef void substitute(Factor factor, Lanes* x) noexcept nogil:
    cdef Panel* panel
    cdef int s
    for s in range(factor.layout.panel_count):
        panel = &factor.layout.panels[s]
        if _is_small(panel):
            _forward_in_loops(factor, panel, x)
        else:
            _forward_in_strips(factor, panel, <double*>x, sizeof(Lanes) // sizeof(double))
    for s in range(factor.layout.panel_count - 1, -1, -1):
        panel = &factor.layout.panels[s]
        if _is_small(panel):
            _back_in_loops(factor, panel, x)
        else:
            _back_in_strips(factor, panel, <double*>x, sizeof(Lanes) // sizeof(double))


cdef inline bint _is_small(Panel* panel) noexcept nogil:
    return panel.width < 3 or <int64_t>panel.width * panel.height < SMALLEST_BLAS_PANEL


cdef inline void _forward_in_loops(Factor factor, Panel* panel, Lanes* x) noexcept nogil:
    cdef double* column = factor.values + panel.offset
    cdef int* rows = panel.rows
    cdef int i, j
    cdef size_t k
    cdef Lanes known, entry
    for j in range(panel.width):
        for k in range(sizeof(Lanes) // sizeof(double)):
            known.lane[k] = x[panel.first + j].lane[k] * factor.inverse_pivot[panel.first + j]
            x[panel.first + j].lane[k] = known.lane[k] * panel.sign
        for i in range(j + 1, panel.height):
            for k in range(sizeof(Lanes) // sizeof(double)):
                entry.lane[k] = x[rows[i]].lane[k] - column[i] * known.lane[k]
            x[rows[i]] = entry
        column += panel.height


cdef inline void _back_in_loops(Factor factor, Panel* panel, Lanes* x) noexcept nogil:
    cdef double* column
    cdef int* rows = panel.rows
    cdef int i, j
    cdef size_t k
    cdef Lanes total
    for j in range(panel.width - 1, -1, -1):
        column = factor.values + panel.offset + j * panel.height
        total = x[panel.first + j]
        # From the bottom up, so that the value found last is needed last.
        for i in range(panel.height - 1, j, -1):
            for k in range(sizeof(Lanes) // sizeof(double)):
                total.lane[k] -= column[i] * x[rows[i]].lane[k]
        for k in range(sizeof(Lanes) // sizeof(double)):
            x[panel.first + j].lane[k] = total.lane[k] * factor.inverse_pivot[panel.first + j]


cdef inline void _gather(Panel* panel, double* x, int lanes, double* dense) noexcept nogil:
    cdef int i, k
    for k in range(lanes):
        for i in range(panel.height):
            dense[k * panel.height + i] = x[<int64_t>panel.rows[i] * lanes + k]


cdef inline void _scatter(
    Panel* panel, int rows, double* x, int lanes, double* dense
) noexcept nogil:
    cdef int i, k
    for k in range(lanes):
        for i in range(rows):
            x[<int64_t>panel.rows[i] * lanes + k] = dense[k * panel.height + i]


cdef void _forward_in_strips(Factor factor, Panel* panel, double* x, int lanes) noexcept nogil:
    cdef int number, left, width, below, i, j, k, step = 1
    cdef double one = 1, minus_one = -1, known
    cdef double* strip
    cdef double* part
    cdef double* buffer = factor.workspace.buffer
    _gather(panel, x, lanes, buffer)
    for number in range((panel.width + STRIP - 1) // STRIP):
        left = number * STRIP
        width = min(<int>STRIP, panel.width - left)
        below = panel.height - left - width
        strip = factor.values + panel.offset + left * (<int64_t>panel.height + 1)
        for k in range(lanes):
            part = buffer + k * panel.height + left
            for j in range(width):
                known = part[j] = part[j] * factor.inverse_pivot[panel.first + left + j]
                for i in range(j + 1, width):
                    part[i] -= strip[j * panel.height + i] * known
            if below:
                dgemv(
                    "N", &below, &width, &minus_one, strip + width, &panel.height, part, &step,
                    &one, part + width, &step,
                )
            for j in range(width):
                part[j] *= panel.sign
    _scatter(panel, panel.height, x, lanes, buffer)


cdef void _back_in_strips(Factor factor, Panel* panel, double* x, int lanes) noexcept nogil:
    cdef int number, left, width, below, i, j, k, step = 1
    cdef double one = 1, minus_one = -1, total
    cdef double* strip
    cdef double* part
    cdef double* buffer = factor.workspace.buffer
    _gather(panel, x, lanes, buffer)
    for number in range((panel.width - 1) // STRIP, -1, -1):
        left = number * STRIP
        width = min(<int>STRIP, panel.width - left)
        below = panel.height - left - width
        strip = factor.values + panel.offset + left * (<int64_t>panel.height + 1)
        for k in range(lanes):
            part = buffer + k * panel.height + left
            if below:
                dgemv(
                    "T", &below, &width, &minus_one, strip + width, &panel.height, part + width,
                    &step, &one, part, &step,
                )
            for j in range(width - 1, -1, -1):
                total = part[j]
                for i in range(width - 1, j, -1):
                    total -= strip[j * panel.height + i] * part[i]
                part[j] = total * factor.inverse_pivot[panel.first + left + j]
    _scatter(panel, panel.width, x, lanes, buffer)
