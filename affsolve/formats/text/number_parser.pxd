cdef double to_double(const char* text, Py_ssize_t size) except? -1.0
cdef double plus(double a, double b) except? -1.0
