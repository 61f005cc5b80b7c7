"""Zeroed, aligned memory that lives as long as a Python list does."""

from cpython.bytearray cimport PyByteArray_AS_STRING
from libc.stdint cimport uintptr_t
from libc.string cimport memcpy


cdef inline void* allocate(list owner, Py_ssize_t count, Py_ssize_t size) except NULL:
    cdef bytearray block = bytearray(count * size + 64)
    owner.append(block)
    return _aligned(PyByteArray_AS_STRING(block))


cdef inline double* zeros(list owner, Py_ssize_t count) except NULL:
    return <double*>allocate(owner, count, sizeof(double))


cdef inline double* many_zeros(list owner, Py_ssize_t count) except NULL:
    """From NumPy, which touches no page until it is used, and asks for huge ones if it can."""
    import numpy
    cdef double[::1] block = numpy.zeros(count + 8)
    owner.append(block)
    return <double*>_aligned(&block[0])


cdef inline void* _aligned(void* start) noexcept:
    return <void*>((<uintptr_t>start + 63) // 64 * 64)


cdef inline double* copied(list owner, object array, tuple shape) except NULL:
    """A copy of an array of floats, which must have this shape."""
    cdef const double[::1] values = flat(array, shape)
    cdef double* copy = zeros(owner, values.shape[0])
    if values.shape[0]:
        memcpy(copy, &values[0], values.shape[0] * sizeof(double))
    return copy


cdef inline object flat(object array, tuple shape):
    if array.shape != shape:
        raise ValueError(f"expected an array of shape {shape}, not {array.shape}")
    return array.astype(float, copy=False).ravel()
