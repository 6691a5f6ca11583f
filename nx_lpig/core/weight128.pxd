# Weights whose sums fit in 128 bits. No buffer format describes them, so arrays are pointers.

cdef extern from "weight128.h":
    ctypedef long long Weight "Weight128"

ctypedef Weight* Weights


cdef inline Weights view(weights) except? NULL:
    from nx_lpig.core.widths import pinned_address

    return <Weights><size_t>pinned_address(weights)
