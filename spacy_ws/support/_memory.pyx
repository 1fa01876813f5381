from cpython.bytearray cimport PyByteArray_FromStringAndSize
from cpython.memoryview cimport PyMemoryView_GET_BUFFER
from libc.math cimport isfinite

from spacy_ws.support.errors import ModelError

cdef long long NOTHING = 0


cdef int refuse_memory() except -1 nogil:
    with gil:
        raise MemoryError()


cdef class Buffers:
    """Hands out pointers into arrays, and keeps those arrays alive."""

    def __cinit__(self):
        self.views = []

    cdef void* hold(self, object array, size_t item_size, Py_ssize_t* count) except NULL:
        """Point at `array` as records of `item_size` bytes, and count them."""
        view = memoryview(array)
        cdef Py_buffer* buffer = PyMemoryView_GET_BUFFER(view)
        require(view.c_contiguous and buffer.len % item_size == 0, "a table has the wrong shape")
        self.views.append(view)
        count[0] = buffer.len // item_size
        return buffer.buf if buffer.len else <void*>&NOTHING

    cdef void* exactly(self, object array, size_t item_size, Py_ssize_t count) except NULL:
        cdef Py_ssize_t found = 0
        cdef void* data = self.hold(array, item_size, &found)
        require(found == count, "a table has the wrong size")
        return data

    cdef float* finite(self, object array, Py_ssize_t* count) except NULL:
        cdef float* values = <float*>self.hold(array, sizeof(float), count)
        cdef Py_ssize_t i
        for i in range(count[0]):
            require(isfinite(values[i]), "a weight is not finite")
        return values


cdef bytearray copy_out(const void* data, size_t size):
    return PyByteArray_FromStringAndSize(<char*>data, size)


cdef int require(bint condition, str what) except -1:
    if not condition:
        raise ModelError(what)
    return 0
