"""Forms the matrix of a Newton system straight in the factor's storage."""

from libc.math cimport sqrt
from libc.stdint cimport int64_t
from libc.string cimport memset

from affsolve.linalg.cholesky.batch cimport Batch, flush, is_worth_batching, next_column
from affsolve.linalg.cholesky.factor cimport Factor
from affsolve.linalg.sparse cimport Matrix
from affsolve.linalg.cholesky.supernodes cimport Panel

import numpy as np

cdef int SHORTEST_BATCHED = 6
cdef double WORK_BETWEEN_POLLS = 2e7


cdef struct Term:
    # The entries of one column of A from a given row down.
    int column
    int begin
    int end


cdef class Assembler:
    cdef Factor factor
    cdef Matrix A
    cdef const int[::1] node_of_column
    # A row has the terms that are added in loops, and a panel's first row those for its batch.
    cdef int[::1] term_start
    cdef int[:, ::1] terms
    cdef int64_t[::1] kept_places

    def __init__(self, Factor factor not None, Matrix A not None, const int[::1] node_of_column):
        if A.rows != factor.layout.size or A.columns != node_of_column.shape[0]:
            raise ValueError("the matrix does not match the factor")
        self.factor, self.A, self.node_of_column = factor, A, node_of_column
        cdef int j, p, k, kept = 0
        self.term_start = np.zeros(2 * A.rows + 2, np.int32)
        self.list_terms(&self.term_start[2], NULL)
        for k in range(2 * A.rows):
            self.term_start[k + 2] += self.term_start[k + 1]
        self.terms = np.empty((self.term_start[2 * A.rows + 1] + 1, 3), np.int32)
        self.list_terms(&self.term_start[1], <Term*>&self.terms[0, 0])
        for j in range(A.columns):
            if node_of_column[j] >= 0:
                kept += A.start[j + 1] - A.start[j]
        self.kept_places = np.empty(kept, np.int64)
        kept = 0
        for j in range(A.columns):
            if node_of_column[j] >= 0:
                for p in range(A.start[j], A.start[j + 1]):
                    self.kept_places[kept] = _place(factor, A.index[p], node_of_column[j])
                    kept += 1

    cdef void list_terms(self, int* cursor, Term* terms) noexcept nogil:
        """Count the terms of each list, two lists for each row, or, given `terms`, fill them."""
        cdef const int* index = self.A.index
        cdef int j, p, q, past, end, slot
        cdef bint is_batched
        cdef Panel* panel
        for j in range(self.A.columns):
            p, end = self.A.start[j], self.A.start[j + 1]
            while p < end and self.node_of_column[j] < 0:
                past, is_batched = end, False
                if end - p >= SHORTEST_BATCHED:
                    panel = &self.factor.layout.panels[self.factor.layout.panel_of[index[p]]]
                    past = p + 1
                    while past < end and index[past] < panel.first + panel.width:
                        past += 1
                    is_batched = is_worth_batching(panel, end - p, past - p, 1)
                for q in range(p, p + 1 if is_batched else past):
                    slot = 2 * panel.first + 1 if is_batched else 2 * index[q]
                    if terms:
                        terms[cursor[slot]] = Term(j, q, end)
                    cursor[slot] += 1
                p = past

    def assemble(self, const double[::1] weights, const double[::1] diagonal, poll):
        if weights.shape[0] != self.A.columns or diagonal.shape[0] != self.A.rows:
            raise ValueError("the weights or the diagonal do not match the matrix")
        cdef int s, j, p, terms, kept = 0
        cdef double work = 0
        cdef Panel* panel
        with nogil:
            for s in range(self.factor.layout.panel_count):
                panel = &self.factor.layout.panels[s]
                self.fill_panel(panel, weights, diagonal)
                terms = self.term_start[2 * (panel.first + panel.width)]
                terms -= self.term_start[2 * panel.first]
                work += <double>panel.height * (panel.width + terms)
                if work > WORK_BETWEEN_POLLS:
                    work = 0
                    with gil:
                        poll()
            if self.kept_places.shape[0]:
                for j in range(self.A.columns):
                    if self.node_of_column[j] >= 0:
                        for p in range(self.A.start[j], self.A.start[j + 1]):
                            self.factor.values[self.kept_places[kept]] = self.A.value[p]
                            kept += 1

    cdef inline void fill_panel(
        self, Panel* panel, const double[::1] weights, const double[::1] diagonal
    ) noexcept nogil:
        cdef double* out = self.factor.values + panel.offset
        cdef int* slot = self.factor.workspace.row_slot
        cdef const int* index = self.A.index
        cdef const double* value = self.A.value
        cdef Term* terms = <Term*>&self.terms[0, 0]
        cdef int i, k, p, q
        cdef double scale, total
        cdef Batch batch = Batch(
            self.factor.workspace.batch_columns, out, panel.height, panel.width, 0, -1
        )
        memset(out, 0, sizeof(double) * panel.width * panel.height)
        for k in range(panel.height):
            slot[panel.rows[k]] = k
        for k in range(panel.width):
            i = panel.first + k
            total = diagonal[i]
            for q in range(self.term_start[2 * i], self.term_start[2 * i + 1]):
                scale = weights[terms[q].column] * value[terms[q].begin]
                total += scale * value[terms[q].begin]
                for p in range(terms[q].begin + 1, terms[q].end):
                    out[slot[index[p]]] += scale * value[p]
            out[k] = total
            out += panel.height
        for q in range(self.term_start[2 * panel.first + 1], self.term_start[2 * panel.first + 2]):
            out, scale = next_column(&batch, -1), sqrt(weights[terms[q].column])
            for p in range(terms[q].begin, terms[q].end):
                out[slot[index[p]]] = scale * value[p]
        flush(&batch)


cdef int64_t _place(Factor factor, int one, int other) noexcept nogil:
    cdef int row = max(one, other), column = min(one, other), middle
    cdef Panel* panel = &factor.layout.panels[factor.layout.panel_of[column]]
    cdef int low = 0, high = panel.height - 1
    while low < high:
        middle = (low + high) // 2
        if panel.rows[middle] < row:
            low = middle + 1
        else:
            high = middle
    return panel.offset + <int64_t>(column - panel.first) * panel.height + low
