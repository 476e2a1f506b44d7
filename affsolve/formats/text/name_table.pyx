"""Numbers byte strings in order of arrival, with no Python object for each."""

import numpy as np

from affsolve.formats.messages import LineError

cimport cython
from libc.string cimport memcmp, memcpy

cdef extern from *:
    """
    #if defined(__GNUC__)
    #define PREFETCH(address) __builtin_prefetch(address)
    #else
    #define PREFETCH(address) ((void)(address))
    #endif
    """
    void PREFETCH(const void* address) nogil

cdef enum:
    # A power of two, as the number of slots must be.
    FIRST_CAPACITY = 256
    # Indices have 32 bits, and there are twice as many slots as names.
    SIZE_LIMIT = 1 << 30

# 2**64 over the golden ratio: an odd multiplier that spreads the bits well.
cdef uint64_t MIXER = 0x9E3779B97F4A7C15ULL
SLOT = np.dtype([("code", "u8"), ("number", "u4"), ("length", "u4")])


cdef object enlarged(object array, Py_ssize_t needed):
    """A copy of `array` with room for twice `needed` items, the new ones zero."""
    old = np.asarray(array)
    new = np.zeros(2 * needed, old.dtype)
    new.view(np.uint8)[:old.nbytes] = old.view(np.uint8)
    return new


@cython.final
cdef class NameTable:
    """A hash table with linear probing, at most half full."""

    def __cinit__(self):
        # Python's hash differs from run to run, so no file can be built to collide.
        self.seed = <uint64_t><int64_t>hash(__name__)
        self.text = np.zeros(FIRST_CAPACITY, np.uint8)
        self.starts = np.zeros(FIRST_CAPACITY, np.int64)
        self.slots = np.zeros(FIRST_CAPACITY, SLOT)

    def __contains__(self, str name):
        cdef bytes data = name.encode()
        return self.find(data, len(data)) >= 0

    def name(self, int index):
        if not 0 <= index < self.size:
            raise IndexError(index)
        cdef int64_t start = self.starts[index]
        return (<const char*>&self.text[start])[:self.starts[index + 1] - start].decode("utf-8")

    def names(self):
        cdef const char* text = <const char*>&self.text[0]
        cdef int k
        return [text[self.starts[k]:self.starts[k + 1]].decode("utf-8") for k in range(self.size)]

    cdef int find(self, const char* name, Py_ssize_t length) except -2:
        """The index of `name`, or -1."""
        cdef uint64_t code = self.hash_of(name, length)
        cdef Py_ssize_t mask = self.slots.shape[0] - 1, at = (code >> 32) & mask
        cdef int index
        while self.slots[at].number:
            index = self.slots[at].number - 1
            # Up to 8 bytes the hash is one-to-one, which spares two reads from far-off memory.
            if self.slots[at].code == code and self.slots[at].length == length:
                if length <= 8 or self.holds_at(index, name, length):
                    return index
            at = (at + 1) & mask
        return -1

    cdef void prefetch(self, const char* name, Py_ssize_t length) noexcept:
        """Starts to bring into the cache what `find` will look at."""
        PREFETCH(&self.slots[(self.hash_of(name, length) >> 32) & (self.slots.shape[0] - 1)])

    cdef int add(self, const char* name, Py_ssize_t length) except -1:
        """Adds a name that is not yet there, and returns its index."""
        cdef int64_t start = self.starts[self.size]
        cdef Slot[::1] old
        cdef Py_ssize_t at
        if self.size == SIZE_LIMIT:
            raise LineError("the model is too large for 32-bit indices")
        if start + length >= self.text.shape[0]:
            self.text = enlarged(self.text, start + length)
        if self.size + 1 == self.starts.shape[0]:
            self.starts = enlarged(self.starts, self.size + 1)
        if 2 * self.size == self.slots.shape[0]:
            old = self.slots
            self.slots = np.zeros(2 * old.shape[0], SLOT)
            for at in range(old.shape[0]):
                if old[at].number:
                    self.place(old[at])
        memcpy(&self.text[start], name, length)
        self.size += 1
        self.starts[self.size] = start + length
        self.place(Slot(self.hash_of(name, length), self.size, length))
        return self.size - 1

    cdef bint holds_at(self, int index, const char* name, Py_ssize_t length) except -1:
        cdef int64_t start = self.starts[index]
        if self.starts[index + 1] - start != length:
            return False
        return memcmp(&self.text[start], name, length) == 0

    cdef uint64_t hash_of(self, const char* name, Py_ssize_t length) noexcept:
        cdef uint64_t code = self.seed + length, piece = 0
        cdef Py_ssize_t at
        for at in range(0, length - 7, 8):
            memcpy(&piece, name + at, 8)
            code = (code ^ piece) * MIXER
            code ^= code >> 32
        if length & 7:
            piece = 0
            for at in range(length & ~7, length):
                piece = piece << 8 | <unsigned char>name[at]
            code = (code ^ piece) * MIXER
            code ^= code >> 32
        return code * MIXER

    cdef int place(self, Slot slot) except -1:
        cdef Py_ssize_t mask = self.slots.shape[0] - 1, at = (slot.code >> 32) & mask
        while self.slots[at].number:
            at = (at + 1) & mask
        self.slots[at] = slot
        return 0
