# Raw access to Python buffers, and scratch memory. Typed memoryviews are avoided
# throughout because they triple the build time of every module.

cdef extern from *:
    """
    #ifdef __SANITIZE_ADDRESS__
    #define ARENA_STACK_BYTES 16  /* so that each piece is an allocation with its own guards */
    #else
    #define ARENA_STACK_BYTES 16384
    #endif
    """
    enum: ARENA_STACK_BYTES

# Memory for one text: a sentence fits on the stack, longer texts spill to the heap.
cdef struct Arena:
    size_t used
    void* spilled
    char stack[ARENA_STACK_BYTES]

cdef void* spill(Arena* arena, size_t size) except NULL nogil
cdef void release_spilled(Arena* arena) noexcept nogil


cdef inline void open_arena(Arena* arena) noexcept nogil:
    arena.used = 0
    arena.spilled = NULL


cdef inline void clear_arena(Arena* arena) noexcept nogil:
    arena.used = 0
    if arena.spilled != NULL:
        release_spilled(arena)


cdef inline void* take(Arena* arena, size_t size) except NULL nogil:
    size = (size + 15) & ~(<size_t>15)
    if size > ARENA_STACK_BYTES - arena.used:
        return spill(arena, size)
    arena.used += size
    return arena.stack + arena.used - size


cdef class Buffers:
    cdef list views
    cdef void* hold(self, object array, size_t item_size, Py_ssize_t* count) except NULL
    cdef void* exactly(self, object array, size_t item_size, Py_ssize_t count) except NULL
    cdef float* finite(self, object array, Py_ssize_t* count) except NULL

cdef bytearray copy_out(const void* data, size_t size)
cdef int require(bint condition, str what) except -1
