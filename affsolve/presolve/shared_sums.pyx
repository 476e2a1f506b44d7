"""Finds sums that several rows have nearly in common, such as all that flows into a node.

Each such sum becomes a free column with an equation of its own. The rows then meet in that column
alone, which can make the factor many times smaller.
"""

cimport cython

from affsolve.presolve.model cimport COL, ROW, Entry, Model, after, first

import numpy as np

# Rows share a sum if there are this many, with half their entries, and this many, in the first.
cdef int FEWEST_ROWS = 3, FEWEST_ENTRIES = 2
# The search may visit this share of the entries, and this many for each one that it has saved
# beyond half of what would be worthwhile in the rows that it has tried.
cdef double FREE_SHARE = 0.25, WORK_PER_SAVED = 200
# With fewer rows than this, even a dense factor is too cheap to repay the search.
cdef int DEAR_ROWS = 1000
# Free columns cost the methods digits, so the sums must save this share of the entries.
cdef double WORTHWHILE_SHARE = 0.25


@cython.final
cdef class _Search:
    cdef Model model
    cdef int[::1] sum_of_row, overlaps, members, votes
    cdef double[::1] favourites
    cdef list columns, values, starts
    cdef long long saved

    def __init__(self, Model model):
        self.model, self.columns, self.values, self.starts = model, [], [], [0]
        self.sum_of_row = np.full(model.count[ROW], -1, np.int32)
        self.overlaps = np.zeros(model.count[ROW], np.int32)
        self.members = np.empty(model.count[ROW], np.int32)
        self.votes = np.zeros(model.count[COL], np.int32)
        self.favourites = np.zeros(model.count[COL])

    cdef int gather(self, int seed) except -1:
        """Puts the rows that are like `seed` in `members`, and returns how many there are."""
        cdef Model model = self.model
        cdef Entry* own = first(model, ROW, seed)
        cdef Entry* other
        cdef int i, k, met = 0, count = 0
        while own:
            other = first(model, COL, own.at[COL])
            while other:
                i = other.at[ROW]
                if other.value == own.value and self.sum_of_row[i] < 0:
                    if not self.overlaps[i]:
                        self.members[met] = i
                        met += 1
                    self.overlaps[i] += 1
                other = after(model, COL, other)
            model.spend(model.cols[own.at[COL]].length)
            own = after(model, ROW, own)
        for k in range(met):
            i = self.members[k]
            if 2 * self.overlaps[i] >= max(
                model.rows[i].length, model.rows[seed].length, 2 * FEWEST_ENTRIES
            ):
                self.members[count] = i
                count += 1
            self.overlaps[i] = 0
        return count

    cdef int extract(self, int count) except -1:
        """The sum has the entries that most of the members have."""
        cdef Entry* entry
        cdef int j, k, step, start = len(self.columns)
        cdef long long saved = -1 - count
        # Boyer and Moore's vote finds each column's only possible winner; a recount follows.
        for step in range(4):
            for k in range(count):
                entry = first(self.model, ROW, self.members[k])
                while entry:
                    j = entry.at[COL]
                    if step == 0:
                        if not self.votes[j]:
                            self.favourites[j] = entry.value
                        self.votes[j] += 1 if entry.value == self.favourites[j] else -1
                    elif step == 2:
                        self.votes[j] += entry.value == self.favourites[j]
                    else:
                        if step == 3 and 2 * self.votes[j] > count:
                            self.columns.append(j)
                            self.values.append(self.favourites[j])
                            saved += 2 * self.votes[j] - count - 1
                        self.votes[j] = 0
                    entry = after(self.model, ROW, entry)
                self.model.spend(self.model.rows[self.members[k]].length)
        if len(self.columns) - start < FEWEST_ENTRIES:
            del self.columns[start:], self.values[start:]
            return 0
        for k in range(count):
            self.sum_of_row[self.members[k]] = len(self.starts) - 1
        self.starts.append(len(self.columns))
        self.saved += saved
        return 0


def find_shared_sums(Model model):
    cdef int i, count
    cdef double earned, tried = 0, last_work = model.work + FREE_SHARE * model.nonzeros
    lengths = np.empty(model.count[ROW], np.int32)
    cdef int[::1] length = lengths
    for i in range(model.count[ROW]):
        length[i] = model.rows[i].length
    if np.count_nonzero(lengths) < DEAR_ROWS:
        return None
    cdef _Search search = _Search(model)
    cdef Py_ssize_t[::1] longest_first = np.argsort(-lengths, kind="stable")
    for i in longest_first:
        earned = WORK_PER_SAVED * max(search.saved - WORTHWHILE_SHARE / 2 * tried, 0)
        if length[i] <= FEWEST_ENTRIES or model.work > last_work + earned:
            break
        tried += length[i]
        if search.sum_of_row[i] < 0:
            count = search.gather(i)
            if count >= FEWEST_ROWS:
                search.extract(count)
    if search.saved <= WORTHWHILE_SHARE * model.nonzeros:
        return None
    return np.asarray(search.sum_of_row), (search.values, search.columns, search.starts)
