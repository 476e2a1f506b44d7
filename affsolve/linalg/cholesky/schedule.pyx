"""Lists the panels that update each panel, and groups the panels into tasks for threads.

The lists are in a fixed order, so the factor is the same to the last bit on any number of threads.
"""

from affsolve.linalg.cholesky.supernodes cimport Layout, Panel

import numpy as np

# Flops in a task: some tenths of a millisecond, against microseconds for handing it over.
cdef double TASK_FLOPS = 4e6
cdef double FLOPS_PER_SCATTER = 20


cdef class Schedule:
    def __init__(self, Layout layout not None):
        cdef int count = layout.panel_count, s
        cdef int64_t[::1] cursor = np.zeros(count + 2, np.int64)
        cdef double[::1] flops = np.zeros(count + 1)
        _walk(layout, &cursor[2], NULL, &flops[0])
        for s in range(count):
            cursor[s + 2] += cursor[s + 1]
        cdef int[:, ::1] sources = np.empty((cursor[count + 1] + 1, 3), np.int32)
        cdef int[:, ::1] tasks = np.zeros((2, count + 1), np.int32)
        self.memory = cursor, sources, tasks
        self.source_start, self.sources = &cursor[0], <Source*>&sources[0, 0]
        self.task_start, self.task_of = &tasks[0, 0], &tasks[1, 0]
        _walk(layout, &cursor[1], self.sources, NULL)

        cdef double gathered = 0
        for s in range(count):
            self.task_of[s] = self.task_count
            gathered += flops[s]
            if gathered > TASK_FLOPS or s == count - 1:
                self.task_count += 1
                self.task_start[self.task_count], gathered = s + 1, 0


cdef void _walk(Layout layout, int64_t* cursor, Source* sources, double* flops) noexcept nogil:
    """Count each target's updates and their flops or, given `sources`, list them."""
    cdef int s, top, end, target, past
    cdef Panel* panel
    for s in range(layout.panel_count):
        panel = &layout.panels[s]
        top = panel.width
        if flops:
            flops[s] += <double>panel.height * panel.width * panel.width
        while top < panel.height:
            target = layout.panel_of[panel.rows[top]]
            past, end = layout.panels[target].first + layout.panels[target].width, top + 1
            while end < panel.height and panel.rows[end] < past:
                end += 1
            if sources:
                sources[cursor[target]] = Source(s, top, end - top)
            else:
                flops[target] += (
                    (2 * panel.width + FLOPS_PER_SCATTER) * (panel.height - top) * (end - top)
                )
            cursor[target] += 1
            top = end
