"""Opens a thing for each of a few keys at its first use, for callers without the GIL."""

cimport cython
from libc.stdlib cimport free, malloc
from libcpp.atomic cimport memory_order_acquire, memory_order_release


@cython.final
cdef class Opened:
    """`opener` takes a key. Keys are told apart by their identity."""

    def __cinit__(self, opener):
        self.opener, self.kept = opener, []

    def __dealloc__(self):
        cdef Link* link = self.last.load()
        cdef Link* before
        while link:
            before = link.before
            free(link)
            link = before

    cdef PyObject* value_of(self, PyObject* key) except NULL nogil:
        cdef Link* link = self.last.load(memory_order_acquire)
        while link and link.key != key:
            link = link.before
        return link.value if link else self.open(key)

    cdef PyObject* open(self, PyObject* key) except NULL with gil:
        value = self.opener(<object>key)
        self.kept += [<object>key, value]  # two threads may each open one, and both stay in use
        cdef Link* link = <Link*>malloc(sizeof(Link))
        if link == NULL:
            raise MemoryError
        link[0] = Link(key, <PyObject*>value, self.last.load())
        self.last.store(link, memory_order_release)
        return <PyObject*>value
