cdef int dense_lu(
    double* block, int rows, int columns, double smallest_pivot, int* row_names, int* column_names
) noexcept nogil
