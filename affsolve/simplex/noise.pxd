from libc.stdint cimport uint64_t


cdef inline double next_noise(uint64_t* state) noexcept nogil:
    """From 1 to 2, by Knuth's congruential generator: the same solve gets the same pivots."""
    state[0] = state[0] * 6364136223846793005ULL + 1442695040888963407ULL
    return 1 + (state[0] >> 40) / 16777216.0
