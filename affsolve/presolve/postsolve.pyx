"""The record of the reductions made, played backwards to restore an answer."""

cimport cython
from cpython.buffer cimport PyBUF_SIMPLE, PyBuffer_Release, PyObject_GetBuffer
from libc.math cimport fabs, isfinite
from libc.stdlib cimport calloc, free, realloc

import numpy as np

from affsolve.presolve.rounding cimport snapped


# Follows each record, so that the tape can be read from its end.
cdef struct Footer:
    Undo undo
    Py_ssize_t size


@cython.final
cdef class Tape:
    def __cinit__(self, int row_count, int col_count):
        self.row_count, self.col_count = row_count, col_count

    def __dealloc__(self):
        free(self.records)
        free(self.terms)
        free(self.carries)

    cdef void* push(self, Undo undo, Py_ssize_t size) except NULL:
        """Room for one record, valid until the next push."""
        size = (size + sizeof(double) - 1) // sizeof(double) * sizeof(double)
        cdef Py_ssize_t start = self.used, stop = start + size + sizeof(Footer)
        if stop > self.room:
            self.records = <char*>resized(self.records, 2 * stop)
            self.room = 2 * stop
        cdef Footer* footer = <Footer*>(self.records + start + size)
        footer.undo, footer.size = undo, size
        self.used = stop
        return self.records + start

    cdef Span reserve(self, Py_ssize_t count) except *:
        cdef Span span
        span.start, span.stop = self.term_count, self.term_count + count
        if span.stop > self.term_room:
            self.terms = <Term*>resized(self.terms, 2 * span.stop * sizeof(Term))
            self.term_room = 2 * span.stop
        self.term_count = span.stop
        return span

    cdef int carry(self, bint is_dual, int target, int source, double factor) except -1:
        """For a rule that changes what a surviving value or dual means."""
        if self.carry_count == self.carry_room:
            self.carries = <Carry*>resized(self.carries, 2 * (self.carry_count + 8) * sizeof(Carry))
            self.carry_room = 2 * (self.carry_count + 8)
        self.carries[self.carry_count] = Carry(is_dual, target, source, factor)
        self.carry_count += 1
        return 0

    def carried(self, x, y):
        if np.shape(x) != (self.col_count,) or np.shape(y) != (self.row_count,):
            raise ValueError("the vectors do not match the model")
        x, y = np.array(x, np.float64), np.array(y, np.float64)
        cdef double* values = <double*>address(x)
        cdef double* duals = <double*>address(y)
        cdef double* vector
        cdef Carry step
        for step in self.carries[: self.carry_count]:
            vector = duals if step.is_dual else values
            vector[step.target] += step.factor * (1 if step.source < 0 else vector[step.source])
        return x, y

    cdef int rewind(self, x, y, z, double weight) except -1:
        """Undo every step in place, on vectors of the given model's sizes."""
        cdef Point point
        point.x, point.y, point.z = <double*>address(x), <double*>address(y), <double*>address(z)
        point.weight, point.terms = weight, self.terms
        cdef Py_ssize_t position = self.used
        cdef Footer* footer
        while position:
            footer = <Footer*>(self.records + position - sizeof(Footer))
            position -= sizeof(Footer) + footer.size
            footer.undo(self.records + position, &point)
        clear_overflow(point.x, self.col_count)
        clear_overflow(point.y, self.row_count)
        return 0

    def restore(self, reduced, rows, cols, x, y, double weight):
        """x and y of the given model from those of `reduced`, which kept these rows and columns."""
        if np.shape(x) != cols.shape or np.shape(y) != rows.shape:
            raise ValueError(f"the reduced model has {rows.size} rows and {cols.size} columns")
        full_x, full_y = np.zeros(self.col_count), np.zeros(self.row_count)
        full_z = np.zeros(self.col_count)
        full_x[cols], full_y[rows] = x, y

        cdef const int* starts = <int*>address(reduced.A.indptr)
        cdef const int* indices = <int*>address(reduced.A.indices)
        cdef const double* values = <double*>address(reduced.A.data)
        cdef const double* costs = <double*>address(reduced.c)
        cdef const int* row_of = <int*>address(rows)
        cdef const int* col_of = <int*>address(cols)
        cdef const double* duals = <double*>address(full_y)
        cdef double* z = <double*>address(full_z)
        cdef double total, size, term
        cdef int j, k
        for j in range(<int>len(cols)):
            total, size = weight * costs[j], 0
            for k in range(starts[j], starts[j + 1]):
                term = values[k] * duals[row_of[indices[k]]]
                total -= term
                size += fabs(term)
            z[col_of[j]] = snapped(total, size)
        self.rewind(full_x, full_y, full_z, weight)
        return full_x, full_y


cdef void clear_overflow(double* values, int count) noexcept:
    cdef int k
    for k in range(count):
        if not isfinite(values[k]):
            values[k] = 0


cdef double dot(const Point* point, Span span, const double* values, double start) noexcept:
    """`start` plus the saved row or column times `values`."""
    cdef double term, size = 0
    cdef Py_ssize_t k
    for k in range(span.start, span.stop):
        term = point.terms[k].value * values[point.terms[k].index]
        start += term
        size += fabs(term)
    return snapped(start, size)


cdef void* address(array) except? NULL:
    """The data of a contiguous array, valid while the caller holds the array."""
    cdef Py_buffer view
    PyObject_GetBuffer(array, &view, PyBUF_SIMPLE)
    cdef void* data = view.buf
    PyBuffer_Release(&view)
    return data


cdef void* zeroed(Py_ssize_t count, size_t size) except NULL:
    cdef void* block = calloc(count + 1, size)
    if not block:
        raise MemoryError
    return block


cdef void* resized(void* block, size_t size) except NULL:
    block = realloc(block, size)
    if not block:
        raise MemoryError
    return block
