"""Left-looking supernodal factorization `K = L S L'`, with S a diagonal of signs."""

from cpython.pythread cimport (
    NOWAIT_LOCK,
    WAIT_LOCK,
    PyThread_acquire_lock,
    PyThread_allocate_lock,
    PyThread_free_lock,
    PyThread_release_lock,
)
from libc.math cimport fabs
from libc.stdint cimport int64_t
from libc.stdlib cimport calloc, free
from scipy.linalg.cython_blas cimport dgemm

from affsolve.linalg.cholesky.batch cimport (
    BATCH_COLUMNS, Batch, flush, is_worth_batching, next_column
)
from affsolve.linalg.cholesky.dense cimport (
    LOOP_WIDTH, SMALLEST_BLAS_WORK, factor_block, subtract_product
)
from affsolve.linalg.cholesky.schedule cimport Source
from affsolve.linalg.cholesky.supernodes cimport Panel

from contextlib import suppress
from threading import Thread

import numpy as np

cdef extern from "pythread.h":
    int PyThread_acquire_lock_timed(PyThread_type_lock, long long microseconds, int signals) nogil

cdef double FLOPS_BETWEEN_POLLS = 2e9

cdef enum:
    MICROSECONDS_BETWEEN_POLLS = 100000
    BUFFER_ENTRIES = 262144  # an update is scattered while it is still in cache
    DEEPEST_BATCHED = 24  # a wider source is a fair product by itself
    SHORTEST_RUN = 8  # of adjacent rows, on average, that pays for a vector loop


cdef class Workspace:
    """One thread's scratch memory."""

    def __init__(self, Layout layout not None, int task_count):
        cdef double[::1] floats = np.empty(max(BUFFER_ENTRIES, 4 * layout.tallest))
        cdef int64_t size = <int64_t>layout.size + 2 * layout.tallest + task_count + 1
        cdef int[::1] ints = np.zeros(size, np.int32)
        cdef double[::1] batch = np.empty(BATCH_COLUMNS * <int64_t>layout.tallest + 1)
        self.memory, self.batch_columns = (floats, ints, batch), &batch[0]
        self.buffer, self.row_slot = &floats[0], &ints[0]
        self.update_slots = self.row_slot + layout.size
        self.run_ends = self.update_slots + layout.tallest
        self.task_seen = self.run_ends + layout.tallest


cdef class Factor:
    # Threads claim the tasks in order, and wait for a source by taking its task's lock. They sleep
    # while they wait: the spinning threads of BLAS are several times slower on a busy machine.

    def __init__(self, Layout layout not None):
        self.layout, self.schedule = layout, Schedule(layout)
        self.workspace = Workspace(layout, self.schedule.task_count)
        cdef double[::1] values = np.empty(layout.entries + 1)
        cdef double[:, ::1] pivots = np.empty((2, layout.size + 1))
        self.memory = values, pivots
        self.values, self.inverse_pivot, self.pivot_scale = &values[0], &pivots[0, 0], &pivots[1, 0]
        self.locks = <PyThread_type_lock*>calloc(self.schedule.task_count + 1, sizeof(void*))
        if not self.locks:
            raise MemoryError

    def __dealloc__(self):
        for k in range(self.lock_count):
            PyThread_free_lock(self.locks[k])
        free(self.locks)

    def factorize(self, poll, int threads=1):
        cdef int tasks = self.schedule.task_count
        cdef Workspace own = self.workspace
        own.weak_pivots = self.next_task = 0
        self.is_cancelled, self.poll, own.polls = False, poll, True
        spaces, helpers = [own], []
        try:
            if threads < 2 or tasks < 2:
                while _work(self, own, False, 1):
                    poll()
            else:
                self.lock_tasks()
                spaces += [Workspace(self.layout, tasks) for _ in range(threads - 1)]
                for space in spaces[1:]:
                    helper = Thread(target=self._help, args=[space])
                    # Near the end of the process, or of its memory, no thread can start.
                    with suppress(RuntimeError):
                        helper.start()
                        helpers.append(helper)
                while _work(self, own, True, 1):
                    poll()
                while self.error is None and (alive := [h for h in helpers if h.is_alive()]):
                    alive[0].join(MICROSECONDS_BETWEEN_POLLS / 1e6)
                    poll()
            if self.error is not None:
                raise self.error
        except BaseException:
            self.is_cancelled = True
            raise
        finally:
            self.poll = self.error = None
            for helper in helpers:
                helper.join()
        self.weak_pivots = sum([(<Workspace>space).weak_pivots for space in spaces])

    def lock_tasks(self):
        cdef int task, tasks = self.schedule.task_count
        while self.lock_count <= tasks:  # one for each task, and one for the queue
            self.locks[self.lock_count] = PyThread_allocate_lock()
            if not self.locks[self.lock_count]:
                raise MemoryError
            self.lock_count += 1
        for task in range(tasks):
            PyThread_acquire_lock(self.locks[task], NOWAIT_LOCK)
            self.workspace.task_seen[task] = False

    def _help(self, Workspace own):
        _work(self, own, True, self.schedule.task_count)


cdef bint _may_go_on(Factor factor, Workspace own) noexcept nogil:
    """Inside a task, which may take many seconds. The caller's thread polls for all."""
    own.unpolled_flops = 0
    if own.polls and not factor.is_cancelled:
        with gil:
            try:
                factor.poll()
            except BaseException as error:
                factor.error, factor.is_cancelled = error, True
    return not factor.is_cancelled


cdef bint _wait_for(Factor factor, Workspace own, int task) noexcept nogil:
    while not PyThread_acquire_lock_timed(factor.locks[task], MICROSECONDS_BETWEEN_POLLS, 0):
        if not _may_go_on(factor, own):
            return False
    PyThread_release_lock(factor.locks[task])
    own.task_seen[task] = True
    return not factor.is_cancelled


cdef int _claim(Factor factor, bint shared) noexcept nogil:
    cdef int tasks = factor.schedule.task_count, task
    if shared:
        PyThread_acquire_lock(factor.locks[tasks], WAIT_LOCK)
    task = tasks if factor.is_cancelled else factor.next_task
    factor.next_task = min(task + 1, tasks)
    if shared:
        PyThread_release_lock(factor.locks[tasks])
    return task


cdef bint _work(Factor factor, Workspace own, bint shared, int most_tasks):
    """Returns whether tasks may be left."""
    cdef int task = 0, s
    with nogil:
        for _ in range(most_tasks):
            task = _claim(factor, shared)
            if task == factor.schedule.task_count:
                break
            own.task_seen[task] = True
            for s in range(factor.schedule.task_start[task], factor.schedule.task_start[task + 1]):
                _finish_panel(factor, own, shared, s)
            if shared:
                PyThread_release_lock(factor.locks[task])
    return task < factor.schedule.task_count


cdef void _finish_panel(Factor factor, Workspace own, bint shared, int s) noexcept nogil:
    cdef Panel* panel = &factor.layout.panels[s]
    cdef double* block = factor.values + panel.offset
    cdef int64_t* start = factor.schedule.source_start
    cdef int64_t k, begin = start[s], end = start[s + 1]
    cdef int task
    cdef Batch batch = Batch(own.batch_columns, block, panel.height, panel.width, 0, 1)
    for k in range(panel.width):
        factor.pivot_scale[panel.first + k] = fabs(block[k * panel.height + k])
    if begin < end:
        for k in range(panel.height):
            own.row_slot[panel.rows[k]] = k
    for k in range(begin, end):
        if shared:
            task = factor.schedule.task_of[factor.schedule.sources[k].panel]
            if not (own.task_seen[task] or _wait_for(factor, own, task)):
                return
        if own.unpolled_flops > FLOPS_BETWEEN_POLLS and not _may_go_on(factor, own):
            return
        _apply_update(factor, own, factor.schedule.sources[k], panel, &batch)
    flush(&batch)
    if panel.sign < 0:
        for k in range(<int64_t>panel.width * panel.height):
            block[k] = -block[k]
    own.weak_pivots += factor_block(
        block, panel.height, panel.height, panel.width,
        factor.pivot_scale + panel.first, factor.inverse_pivot + panel.first,
    )


cdef struct Update:
    # target[slots[i], slots[j]] -= sign * dot(source[i, :], source[j, :]), for j < columns, i >= j
    double* source
    double* target
    int* slots
    int source_stride
    int target_stride
    int rows
    int columns
    int depth
    double sign


cdef inline void _apply_update(
    Factor factor, Workspace own, Source part, Panel* target, Batch* batch
) noexcept nogil:
    cdef Panel* source = &factor.layout.panels[part.panel]
    cdef int done = part.top, i, k
    cdef int* rows = source.rows + done
    cdef Update u
    cdef double entry
    cdef double* column
    u.source, u.source_stride = factor.values + source.offset + done, source.height
    u.target, u.target_stride = factor.values + target.offset, target.height
    u.rows, u.depth, u.sign = source.height - done, source.width, source.sign
    u.slots, u.columns = own.update_slots, part.columns
    for i in range(u.rows):
        u.slots[i] = own.row_slot[rows[i]]
    if source.sign != target.sign:
        for k in range(u.depth):
            for i in range(u.columns):
                entry = u.source[<int64_t>k * u.source_stride + i]
                factor.pivot_scale[rows[i]] += entry * entry

    cdef double work = <double>u.rows * u.columns * u.depth
    own.unpolled_flops += 2 * work
    if u.depth <= DEEPEST_BATCHED and is_worth_batching(target, u.rows, u.columns, u.depth):
        for k in range(u.depth):
            column = next_column(batch, u.sign)
            for i in range(u.rows):
                column[u.slots[i]] = u.source[<int64_t>k * u.source_stride + i]
    elif work < SMALLEST_BLAS_WORK:
        _update_in_loops(&u)
    elif u.slots[u.rows - 1] - u.slots[0] == u.rows - 1:
        subtract_product(
            u.source, u.source_stride, u.rows, u.columns, u.depth, u.sign,
            u.target + u.slots[0] * (<int64_t>u.target_stride + 1), u.target_stride,
        )
    elif u.depth <= LOOP_WIDTH or u.columns == 1:
        _update_in_loops(&u)
    else:
        _update_through_buffer(&u, own.buffer, own.run_ends)


cdef inline void _update_in_loops(Update* u) noexcept nogil:
    cdef int i, j, k, left, rows = u.rows
    cdef int64_t stride = u.source_stride
    cdef int* slots = u.slots
    cdef double* a
    cdef double* out
    cdef double f0, f1, f2, f3
    for k in range(0, u.depth, 4):
        a, left = u.source + k * stride, u.depth - k
        for j in range(u.columns):
            out = u.target + <int64_t>slots[j] * u.target_stride
            f0 = u.sign * a[j]
            if left == 1:
                for i in range(j, rows):
                    out[slots[i]] -= f0 * a[i]
                continue
            f1 = u.sign * a[j + stride]
            if left == 2:
                for i in range(j, rows):
                    out[slots[i]] -= f0 * a[i] + f1 * a[i + stride]
                continue
            f2 = u.sign * a[j + 2 * stride]
            if left == 3:
                for i in range(j, rows):
                    out[slots[i]] -= f0 * a[i] + f1 * a[i + stride] + f2 * a[i + 2 * stride]
                continue
            f3 = u.sign * a[j + 3 * stride]
            for i in range(j, rows):
                out[slots[i]] -= (f0 * a[i] + f1 * a[i + stride]) + (
                    f2 * a[i + 2 * stride] + f3 * a[i + 3 * stride]
                )


cdef void _update_through_buffer(Update* u, double* buffer, int* run_ends) noexcept nogil:
    cdef int top = 0, count, runs, i, j
    cdef double zero = 0
    cdef double* out
    cdef double* column
    cdef int* slots
    while top < u.rows:
        count = min(u.rows - top, BUFFER_ENTRIES // u.columns)
        dgemm(
            "N", "T", &count, &u.columns, &u.depth, &u.sign, u.source + top, &u.source_stride,
            u.source, &u.source_stride, &zero, buffer, &count,
        )
        slots = u.slots + top
        runs = _find_runs(slots, count, run_ends)
        for j in range(u.columns):
            out, column = u.target + <int64_t>u.slots[j] * u.target_stride, buffer + j * count
            if runs * SHORTEST_RUN <= count:
                _subtract_runs(out, column, slots, max(j - top, 0), run_ends, runs)
                continue
            for i in range(max(j - top, 0), count):
                out[slots[i]] -= column[i]
        top += count


cdef inline int _find_runs(const int* slots, int count, int* ends) noexcept nogil:
    cdef int runs = 0, i
    for i in range(1, count):
        ends[runs] = i
        runs += slots[i] != slots[i - 1] + 1
    ends[runs] = count
    return runs + 1


cdef inline void _subtract_runs(
    double* out, const double* column, const int* slots, int begin, const int* ends, int runs
) noexcept nogil:
    cdef int run, i
    cdef double* shifted
    for run in range(runs):
        if begin < ends[run]:
            shifted = out + slots[begin] - begin
            for i in range(begin, ends[run]):
                shifted[i] -= column[i]
            begin = ends[run]
