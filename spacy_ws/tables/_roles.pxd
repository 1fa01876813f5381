from libc.stdint cimport int16_t

# What a listed word adds to a gap that it starts at, covers, or ends at.
cdef struct Roles:
    int16_t start
    int16_t inside
    int16_t end

cdef struct ClassWeights:
    Roles found
    Roles on_path
