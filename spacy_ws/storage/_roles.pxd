from libc.stdint cimport int16_t

cpdef enum:
    UNKNOWN_RARITY = 30  # in nats
    COSTS_PER_NAT = 2
    UNKNOWN_COST = COSTS_PER_NAT * UNKNOWN_RARITY  # of a character that is no word
    NO_WORD_COST = 255  # of class 0, which any string that is no word has

# What a listed word adds to a gap that it starts at, covers, or ends at.
cdef struct Roles:
    int16_t start
    int16_t inside
    int16_t end

cdef struct ClassWeights:
    Roles found
    Roles on_path
