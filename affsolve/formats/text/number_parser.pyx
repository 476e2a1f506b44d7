"""Decimal text to the nearest double, whatever the locale."""

from affsolve.formats.text import decimals

from cpython.conversion cimport PyOS_string_to_double
from libc.math cimport INFINITY, NAN, isinf
from libc.stdint cimport int64_t, uint64_t

cdef enum:
    # The largest power of ten that a double holds exactly.
    EXACT_POWER = 22
    # Far beyond any double, and beyond the digits of any line: stops the exponent's overflow.
    EXPONENT_CAP = 1000000000

cdef uint64_t EXACT_INTEGER = (<uint64_t>1) << 53
# Under this, the text is the shortest decimal for its double.
cdef uint64_t SHORT_INTEGER = 10**15
cdef object kept_decimals = decimals.KEPT.get
cdef double[EXACT_POWER + 1] POWERS = [float(10 ** <object>k) for k in range(EXACT_POWER + 1)]


def parse_number(str text):
    """The value of `text`, or NaN if it is not a number. Knows D exponents, Inf and Infinity."""
    cdef bytes data = text.encode()
    return to_double(data, len(data))


cdef inline bint is_digit(const char* at, const char* end) noexcept:
    return at < end and c'0' <= at[0] <= c'9'


cdef inline bint skip_sign(const char** at, const char* end) noexcept:
    """Steps over a sign, and tells whether it was a minus."""
    cdef char sign = at[0][0] if at[0] < end else 0
    at[0] += sign in b"+-"
    return sign == c'-'


cdef double to_double(const char* text, Py_ssize_t size) except? -1.0:
    cdef const char* at = text
    cdef const char* end = text + size
    cdef double sign = -1.0 if skip_sign(&at, end) else 1.0
    cdef double value
    cdef uint64_t mantissa = 0
    cdef int64_t power = 0, exponent = 0
    cdef bint has_digit = False, has_point = False, negative_exponent

    if at < end and at[0] in b"iI":
        return sign * INFINITY if at[:end - at].lower() in (b"inf", b"infinity") else NAN
    while True:
        if is_digit(at, end):
            has_digit = True
            power -= has_point
            if mantissa <= EXACT_INTEGER:
                mantissa = 10 * mantissa + (at[0] - c'0')
        elif at < end and at[0] == c'.' and not has_point:
            has_point = True
        else:
            break
        at += 1
    if not has_digit:
        return NAN
    if at < end and at[0] in b"eEdD":
        at += 1
        negative_exponent = skip_sign(&at, end)
        if not is_digit(at, end):
            return NAN
        while is_digit(at, end):
            exponent = min(10 * exponent + (at[0] - c'0'), EXPONENT_CAP)
            at += 1
        power += -exponent if negative_exponent else exponent
    if at != end:
        return NAN

    # Clinger (1990): one operation on two exact doubles rounds correctly.
    if mantissa <= EXACT_INTEGER and -EXACT_POWER <= power <= EXACT_POWER:
        value = sign * (mantissa / POWERS[-power] if power < 0 else mantissa * POWERS[power])
        if mantissa < SHORT_INTEGER:
            return value
    else:
        value = rounded_by_python(text[:size])
    kept = kept_decimals()
    if kept is None or not mantissa or isinf(value):
        return value
    return decimals.double_for_text(text[:size].decode(), kept)


cdef double plus(double a, double b) except? -1.0:
    return decimals.plus(a, b) if a and b else a + b


cdef double rounded_by_python(bytes text) except? -1.0:
    if c'd' in text or c'D' in text:
        text = text.lower().replace(b"d", b"e")
    return PyOS_string_to_double(text, NULL, NULL)
