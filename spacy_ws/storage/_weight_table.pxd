from libc.stdint cimport uint32_t, uint64_t

from spacy_ws.support._memory cimport Buffers

# An open-addressed hash table from non-zero 64-bit keys to floats. The key is split so that
# a slot takes 12 bytes and a hit reads one cache line.
cdef struct Slot:
    uint32_t low
    uint32_t high
    float value

cdef struct WeightTable:
    Slot* slots
    uint64_t size

cdef int open_table(WeightTable* table, Buffers buffers, object array) except -1


cdef inline uint64_t pair_key(uint32_t left, uint32_t right) noexcept nogil:
    return (<uint64_t>left + 1) << 32 | right


cdef inline uint64_t key_in(const Slot* slot) noexcept nogil:
    return <uint64_t>slot.high << 32 | slot.low


cdef inline Slot* find_slot(const WeightTable* table, uint64_t key) noexcept nogil:
    """The slot of `key`, or the empty one where it would go."""
    cdef uint64_t at = ((key ^ key >> 29) * 0x9E3779B97F4A7C15ULL >> 32) * table.size >> 32
    while key_in(table.slots + at) != key and key_in(table.slots + at) != 0:
        at = at + 1 if at + 1 < table.size else 0
    return table.slots + at


cdef inline float look_up(const WeightTable* table, uint64_t key, float missing) noexcept nogil:
    cdef const Slot* slot = find_slot(table, key)
    return slot.value if key_in(slot) else missing
