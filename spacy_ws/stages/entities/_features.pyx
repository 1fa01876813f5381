"""What the entity finder sees of a word and its neighbours. This is part of the file format."""

from libc.stdint cimport uint64_t
from libc.string cimport memset

from spacy_ws.engine._words cimport POS, TAG, is_sign
from spacy_ws.storage._hashing cimport hash_of, site_of
from spacy_ws.storage._prints cimport extended

from spacy_ws.engine.fields import pos_number

cdef enum:
    LONGEST_LISTED = 7  # words
    CHINESE_OF = 0x7684  # 的, which has the part of speech of a suffix

cdef int PROPN = pos_number("PROPN")
cdef uint32_t NOMINAL = sum(
    [1 << pos_number(one) for one in ("NOUN", "PROPN", "NUM", "X", "PART", "VERB", "ADJ")]
)

cdef struct Cells:
    uint32_t* items
    int count


cdef inline uint32_t identity_of(Text key, int start, int end) noexcept nogil:
    """All digits are alike."""
    cdef uint32_t hashed = 0
    cdef int at
    for at in range(max(start, 0), min(end, key.length)):
        hashed = hash_of(hashed, c"0" if c"0" <= key.codes[at] <= c"9" else key.codes[at])
    return hashed


cdef inline uint32_t case_of(uint32_t code) noexcept nogil:
    return c"A" <= code <= c"Z"


cdef Item item_of(
    const Analysis* analysis, const Word* word, const Word* coarse, const uint32_t* tags
) noexcept nogil:
    """`tags` has a hash of each tag's name."""
    cdef Item item
    # The word's own key may last only as long as its stretch.
    cdef Text key = Text(analysis.keys.codes + word.start, word.end - word.start)
    cdef int size = key.length
    memset(&item, 0, sizeof(Item))
    item.start, item.end = analysis.units.start[word.start], analysis.units.start[word.end]
    item.is_sign = is_sign(word)
    item.key, item.identity = key, identity_of(key, 0, size)
    item.tag, item.pos = tags[word.traits[TAG]], word.traits[POS]
    item.shape = word.kinds << 5 | min(size, 6) << 2
    item.shape |= case_of(word.text.codes[0]) << 1 | case_of(word.text.codes[size - 1])
    item.first, item.last = identity_of(key, 0, 1), identity_of(key, size - 1, size)
    item.first_two, item.last_two = identity_of(key, 0, 2), identity_of(key, size - 2, size)
    item.coarse_place = (coarse.start < word.start) << 1 | (coarse.end > word.end)
    if coarse.end - coarse.start < 4 * LONGEST_LISTED:  # or its pieces would take quadratic time
        item.coarse_identity = identity_of(coarse.key, 0, coarse.key.length)
    item.coarse_tag = tags[coarse.traits[TAG]]
    item.is_nominal = NOMINAL >> item.pos & 1 and key.codes[0] != CHINESE_OF
    return item


cdef inline void expect_runs(const Item* items, int count, Prints listed) noexcept nogil:
    cdef uint64_t digest = 1
    cdef int last
    for last in range(count):
        digest = extended(digest, items[last].key.codes, items[last].key.length)
        listed.expect(digest)


cdef void add_context(Item* items, int count, Prints listed) noexcept nogil:
    """Each run that a list has leaves its lists and its size with its words."""
    cdef uint32_t bracket = 0, found
    cdef uint64_t digest
    cdef Py_UCS4 code
    cdef int first, last, at
    for first in range(count):
        expect_runs(items + first + 1, min(count - first - 1, <int>LONGEST_LISTED), listed)
        code = items[first].key.codes[0]
        bracket = 0 if code in u")」』》”" else bracket
        items[first].bracket = bracket
        bracket = <uint32_t>code if code in u"(「『《“" else bracket
        digest = 1
        for last in range(first, min(first + <int>LONGEST_LISTED, count)):
            digest = extended(digest, items[last].key.codes, items[last].key.length)
            found = listed.value_of(digest)
            if found:
                found |= min(last - first + 1, 3) << 8
                items[first].listed_from = found
                items[last].listed_to = items[last].listed_to or found
                for at in range(first + 1, last):
                    items[at].listed_over = found


cdef inline void add(Cells* cells, uint32_t a, uint32_t b, uint32_t c) noexcept nogil:
    """A feature's number is its place among the cells."""
    cells.items[cells.count] = site_of(cells.count, a, b, c)
    cells.count += 1


cdef inline void add_to_bag(Cells* cells, int bag, uint32_t a, uint32_t b) noexcept nogil:
    """A bag's features share a number. One that is absent has the cell 0, which has no weights."""
    cells.items[cells.count] = site_of(CELL_COUNT + bag, a, b, 0) if a else 0
    cells.count += 1


cdef void find_cells(const Item* item, uint32_t* found) noexcept nogil:
    cdef const Item* before = item - 1
    cdef const Item* after = item + 1
    cdef Cells cells = Cells(found, 0)
    cdef bint is_in_run = item.is_nominal, follows_name = False
    cdef int k
    for k in range(-2, 3):
        add(&cells, item[k].identity, 0, 0)
        add(&cells, item[k].tag, item[k].pos, 0)
    for k in range(-1, 2):
        add(&cells, item[k].shape, item[k].tag, 0)
        add(&cells, item[k].last, 0, 0)
        add(&cells, item[k].first, 0, 0)
    for k in range(-2, 2):
        add(&cells, item[k].tag, item[k + 1].tag, 0)
    for k in range(-1, 1):
        add(&cells, item[k].identity, item[k + 1].identity, 0)
        add(&cells, item[k].identity, item[k + 1].tag, 0)
        add(&cells, item[k].tag, item[k + 1].identity, 0)
    add(&cells, before.shape, item.shape, after.shape)
    add(&cells, item.first_two, 0, 0)
    add(&cells, item.last_two, 0, 0)
    add(&cells, item.last, item.shape, item.tag)
    add(&cells, after.identity, (item + 2).identity, 0)
    add(&cells, item.bracket, item.tag, 0)
    add(&cells, item.coarse_identity, item.coarse_place, 0)
    add(&cells, item.coarse_tag, item.coarse_place, item.tag)
    add(&cells, item.listed_from, item.tag, 0)
    add(&cells, item.listed_to, item.listed_over, 0)
    add(&cells, item.listed_from, item.listed_to, after.identity)
    add(&cells, before.listed_to, after.listed_from, item.listed_from & 255)
    add(&cells, item.identity, after.is_nominal, before.is_nominal)

    # A long name's last word tells its kind, and its first word that it is one.
    for k in range(1, MARGIN + 1):
        is_in_run &= item[k].is_nominal
        add_to_bag(&cells, 0, item[k].identity * is_in_run, item.pos == PROPN)
    is_in_run = item.is_nominal
    for k in range(1, MARGIN + 1):
        is_in_run &= (item - k).is_nominal
        follows_name |= is_in_run and (item - k).pos == PROPN
    add(&cells, item.identity, follows_name, 0)
    add(&cells, item.last, follows_name, after.is_nominal)
    add_to_bag(&cells, 1, item.key.codes[1] if item.key.length > 2 else 0, 0)
    add_to_bag(&cells, 1, item.key.codes[2] if item.key.length > 3 else 0, 0)
    add(&cells, 0, 0, 0)
    add(&cells, (item - 2).identity, before.identity, 0)
    add(&cells, item.coarse_place, before.coarse_tag, after.coarse_tag)
    add(&cells, item.shape, after.identity, 0)
    add(&cells, item.shape, before.identity, 0)
    add(&cells, item.first, item.shape, item.coarse_place)
