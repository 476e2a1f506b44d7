cdef double to_double(const char* text, Py_ssize_t size) except? -1.0
