"""Builds and checks the hash tables that _weight_table.pxd reads."""

from libc.math cimport isfinite
from libcpp.vector cimport vector

from spacy_ws.support._memory cimport copy_out, require


cdef int open_table(WeightTable* table, Buffers buffers, object array) except -1:
    cdef Py_ssize_t size = 0, empty = 0, i
    cdef bint finite = True
    table.slots = <Slot*>buffers.hold(array, sizeof(Slot), &size)
    table.size = size
    for i in range(size):
        empty += key_in(table.slots + i) == 0
        finite &= isfinite(table.slots[i].value)
    require(empty > 0 and finite, "a weight table is full or not finite")
    return 0


def pack_weights(keys, values):
    """The table for uint64 keys and their float32 values, as a flat uint32 array."""
    cdef Buffers buffers = Buffers()
    cdef Py_ssize_t count = 0, i
    cdef const uint64_t* key = <uint64_t*>buffers.hold(keys, 8, &count)
    cdef const float* value = <float*>buffers.exactly(values, 4, count)
    cdef vector[Slot] slots = vector[Slot](2 * count + 1)
    cdef WeightTable table = WeightTable(slots.data(), slots.size())
    for i in range(count):
        find_slot(&table, key[i])[0] = Slot(<uint32_t>key[i], key[i] >> 32, value[i])
    return memoryview(copy_out(table.slots, table.size * sizeof(Slot))).cast("I")
