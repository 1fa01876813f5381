# Raw access to Python buffers, and scratch memory. Typed memoryviews are avoided
# throughout because they triple the build time of every module.

cdef extern from "spacy_ws/support/arena.h" nogil:
    void fetch_early(const void* address)

    cdef cppclass Arena:
        void* allocate(size_t size)
        void clear()

cdef int refuse_memory() except -1 nogil


cdef inline void* take(Arena* arena, size_t size) except NULL nogil:
    cdef void* memory = arena.allocate(size)
    if memory == NULL:
        refuse_memory()
    return memory


cdef class Buffers:
    cdef list views
    cdef void* hold(self, object array, size_t item_size, Py_ssize_t* count) except NULL
    cdef void* exactly(self, object array, size_t item_size, Py_ssize_t count) except NULL
    cdef float* finite(self, object array, Py_ssize_t* count) except NULL

cdef bytearray copy_out(const void* data, size_t size)
cdef int require(bint condition, str what) except -1
