"""What the engine of a combined model has in place of stages."""

from libc.stdlib cimport calloc, free
from libcpp.atomic cimport memory_order_acquire, memory_order_release


cdef class Router:
    """Sends each stretch of a text to one of several engines, which it opens at their first use."""

    def __cinit__(self, openers, *others):
        self.openers, self.opened = tuple(openers), []
        self.engines = <atomic[PyObject*]*>calloc(len(self.openers) + 1, sizeof(self.engines[0]))
        if self.engines == NULL:
            raise MemoryError

    def __dealloc__(self):
        free(self.engines)

    cdef int route(self, Units* units, Route* route, Arena* arena) except -1 nogil:
        """No stretch is empty, unless the text is. It may change gaps only if it gives several."""
        with gil:
            raise NotImplementedError

    cdef PyObject* engine_of(self, int member) except NULL nogil:
        """Threads without the GIL see an engine only once it is whole."""
        cdef PyObject* found = self.engines[member].load(memory_order_acquire)
        return found if found else self.open_engine(member)

    cdef PyObject* open_engine(self, int member) except NULL with gil:
        """It stands apart, as a function with a Python local takes the GIL at every return."""
        engine = self.openers[member]()
        if type(engine) is not self.engine_class:
            raise TypeError(f"{engine!r} is no engine")
        self.opened.append(engine)  # two threads may each open one, and both stay in use
        self.engines[member].store(<PyObject*>engine, memory_order_release)
        return <PyObject*>engine
