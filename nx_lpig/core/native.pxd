# What the names of native.py mean in a compiled module.

from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int64_t

ctypedef int64_t Int
ctypedef int64_t[::1] Ints
ctypedef double[::1] Floats
ctypedef bint Bool
ctypedef unsigned char[:] Bools
# After each call of a true `void` function, Cython would take the GIL to look for an exception.
ctypedef int Void


cdef inline int _check_now() except -1:
    from nx_lpig.core.deadline import check_deadline

    PyErr_CheckSignals()
    check_deadline()
    return 0


cdef inline Int check_signals(Int work) except -1 nogil:
    if work < 4_000_000:  # a few milliseconds: taking the GIL more often would slow threads down
        return work
    with gil:
        _check_now()
    return 0
