"""Looks words up and describes them, and keeps what is the same wherever a common word stands.

Threads share it without the GIL. A record is written whole before a slot points to it, and is never
changed or moved. When the block is full, new words are no longer kept.

    slots    0  0  3  0  1  0 ...           by a hash of the word; in lines, and 0 for none
    block    -  | 行っ, traits, 2 forms, 行く イッ 行う オコナッ | 猫, traits, 1 form, ネコ | ...
"""

cimport cython
from cpython.ref cimport Py_XDECREF
from libc.stdint cimport uint8_t, uint16_t, uint32_t, uint64_t
from libc.stdlib cimport calloc, free
from libc.string cimport memcpy
from libcpp.atomic cimport (
    atomic,
    memory_order_acquire,
    memory_order_relaxed,
    memory_order_release,
)

from spacy_ws.engine._words cimport (
    IDENTITY,
    STRING_COUNT,
    TAG,
    Analysis,
    Entry,
    Form,
    Labeller,
    Spelling,
    Text,
    Word,
    Words,
    is_edge,
)
from spacy_ws.stages.lexicon._forms cimport spell
from spacy_ws.stages.lexicon._lexicon cimport Lexicon, entry_count
from spacy_ws.stages.tagger._tagger cimport describe
from spacy_ws.storage._trie cimport expect_key
from spacy_ws.support._memory cimport Arena, fetch_early, take

cdef enum:
    LONGEST = 8  # characters of 16 bits in a key
    TOO_WIDE = 0xFFFF  # for any character from there up; no word with one is kept
    LINE = 64
    SLOT_BITS = 16
    MOST_LINES = 1 << 16  # a record has at least three, so most slots stay empty
    SIGHTINGS = 1 << 14

cdef struct Key:
    uint64_t halves[2]
    uint32_t shape  # its length and kinds
    uint32_t hashed

cdef struct Record:
    Key key
    uint32_t traits[<int>TAG - <int>IDENTITY]
    const Entry* entries
    # Then a form for each entry, or one if there is none, and then their characters.

cdef uint16_t ONES_THEN_ZEROS[2 * LONGEST]
for place in range(LONGEST):
    ONES_THEN_ZEROS[place] = 0xFFFF


cdef inline void read_key(Key* key, const uint16_t* characters, const Word* word) noexcept nogil:
    """It reads a fixed number of characters and masks the rest, as lengths cannot be predicted."""
    cdef uint64_t mask[2]
    cdef int length = min(word.text.length, <int>LONGEST)
    memcpy(key.halves, characters, sizeof(mask))
    memcpy(mask, ONES_THEN_ZEROS + LONGEST - length, sizeof(mask))
    key.halves[0] &= mask[0]
    key.halves[1] &= mask[1]
    key.shape = min(word.text.length, LONGEST + 1) << 16 | word.kinds
    key.hashed = (key.halves[0] + 31 * key.halves[1]) * 0x9E3779B97F4A7C15ULL >> 32


cdef inline bint are_equal(const Key* a, const Key* b) noexcept nogil:
    return (a.halves[0] ^ b.halves[0]) | (a.halves[1] ^ b.halves[1]) | (a.shape ^ b.shape) == 0


cdef inline uint32_t first_slot(const Key* key) noexcept nogil:
    return key.hashed >> 32 - SLOT_BITS


cdef inline Form* forms_of(const Record* record) noexcept nogil:
    return <Form*>(record + 1)


cdef inline bint can_be_kept(const Word* word, const uint32_t* own_codes) noexcept nogil:
    """A drawn-out word is not, since the lexicon gave it another text."""
    cdef int at
    if word.text.length > LONGEST or word.text.codes != own_codes:
        return False
    for at in range(word.text.length):
        if word.text.codes[at] >= TOO_WIDE:
            return False
    return True


cdef inline uint32_t* move(Text* text, uint32_t* target) noexcept nogil:
    """Returns the end of its new place."""
    if text.codes == NULL:
        return target
    text.codes = <uint32_t*>memcpy(target, text.codes, text.length * sizeof(uint32_t))
    return target + text.length


@cython.final
cdef class WordCache(Labeller):
    """It comes before the tagger. `size` is the most bytes that its records may take."""

    cdef Lexicon lexicon
    cdef Spelling spelling
    cdef void* memory
    cdef char* block
    cdef atomic[uint16_t]* slots
    cdef atomic[uint8_t] sightings[SIGHTINGS]  # some bits of the hashes of words that came lately
    cdef atomic[bint] is_closed  # while a thread writes, and once the block is full
    cdef size_t lines, used, form_count
    cdef readonly int word_count

    def __cinit__(self, Lexicon lexicon not None, Spelling spelling not None, size_t size=1 << 22):
        self.lexicon, self.spelling = lexicon, spelling
        self.lines, self.used = min(size // LINE, <size_t>MOST_LINES), 1
        self.memory = calloc((self.lines + 5) * LINE + (sizeof(uint16_t) << SLOT_BITS), 1)
        if self.memory == NULL:
            raise MemoryError
        self.block = <char*>self.memory + -<size_t>self.memory % LINE
        self.slots = <atomic[uint16_t]*>(self.block + (self.lines + 4) * LINE)

    def __dealloc__(self):
        cdef const Record* record
        cdef Form* form
        cdef int slot, k
        for slot in range(1 << SLOT_BITS if self.word_count else 0):
            record = self.record_at(slot)
            form = forms_of(record)
            while record != <Record*>self.block:
                for k in range(STRING_COUNT):
                    Py_XDECREF(form.strings[k])
                if form.is_last:
                    break
                form += 1
        free(self.memory)

    cdef inline const Record* record_at(self, uint32_t slot) noexcept nogil:
        """An empty slot gives the first line, whose key matches no word."""
        return <Record*>(self.block + <size_t>self.slots[slot].load(memory_order_acquire) * LINE)

    cdef inline uint32_t slot_of(self, const Key* key) noexcept nogil:
        """Its own, or the empty one where it would go."""
        cdef uint16_t slot = first_slot(key)
        cdef const Record* record = self.record_at(slot)
        while not are_equal(&record.key, key) and record != <Record*>self.block:
            slot += 1
            record = self.record_at(slot)
        return slot

    cdef int label(self, const Analysis* analysis, Words words, Arena* arena) except -1 nogil:
        """In passes, each of which starts loading what the next one reads."""
        cdef Word** found = <Word**>take(arena, words.count * sizeof(Word*))
        cdef Key* keys = <Key*>take(arena, words.count * sizeof(Key))
        cdef const Record* record
        cdef Word* word
        cdef int count = 0, missed = 0, k
        for k in range(words.count):
            found[count] = words.items + k
            count += not is_edge(words.items + k)
        if count == 0:
            return 0
        self.read_keys(analysis.units.code, found, count, keys, arena)
        for k in range(count):
            record = self.record_at(first_slot(keys + k))
            fetch_early(record)
            fetch_early(forms_of(record))
        for k in range(count):
            word, record = found[k], self.record_at(first_slot(keys + k))
            if not are_equal(&record.key, keys + k):
                record = self.record_at(self.slot_of(keys + k))
                if not are_equal(&record.key, keys + k):
                    expect_key(self.lexicon.trie, word.key.codes, word.key.length)
                    found[missed], keys[missed] = word, keys[k]
                    missed += 1
                    continue
            memcpy(&word.traits[IDENTITY], record.traits, sizeof(record.traits))
            word.entries, word.forms = record.entries, forms_of(record)
            fetch_early(record.entries)
            fetch_early(<char*>word.forms + LINE)
        for k in range(missed):
            self.lexicon.look_up(found[k], arena)
            fetch_early(found[k].entries)
        for k in range(missed):
            describe(found[k])
            self.lexicon.expect_edits(found[k])
            if self.has_come_lately(keys + k):
                if can_be_kept(found[k], analysis.units.code + found[k].start):
                    self.keep(found[k], keys + k, arena)
        return 0

    cdef inline int read_keys(
        self, const uint32_t* codes, Word** words, int count, Key* keys, Arena* arena
    ) except -1 nogil:
        cdef Py_ssize_t start = words[0].start, size = words[count - 1].end - start, at
        cdef uint16_t* narrow = <uint16_t*>take(arena, (size + LONGEST) * sizeof(uint16_t))
        for at in range(size):
            narrow[at] = min(codes[start + at], <uint32_t>TOO_WIDE)
        for at in range(count):
            read_key(keys + at, narrow + words[at].start - start, words[at])
            fetch_early(self.slots + first_slot(keys + at))
        return 0

    cdef inline bint has_come_lately(self, const Key* key) noexcept nogil:
        """So that words which come only once do not fill the block."""
        cdef atomic[uint8_t]* sighting = self.sightings + key.hashed % SIGHTINGS
        cdef uint8_t mark = key.hashed >> 24 | 1
        if self.is_closed.load(memory_order_relaxed):
            return False
        if sighting.load(memory_order_relaxed) == mark:
            return True
        sighting.store(mark, memory_order_relaxed)
        return False

    cdef int keep(self, const Word* word, const Key* key, Arena* arena) except -1 nogil:
        """It does nothing while another thread writes, and so never waits."""
        cdef int count = entry_count(word.entries) if word.entries else 1, k
        cdef Form* forms = <Form*>take(arena, count * sizeof(Form))
        cdef size_t size = sizeof(Record) + count * sizeof(Form), lines
        for k in range(count):
            self.work_out(forms + k, word[0], word.entries + k if word.entries else NULL, arena)
            forms[k].is_last = k == count - 1
            size += 4 * (forms[k].lemma.length + forms[k].norm.length + forms[k].reading.length)
        lines = (size + LINE - 1) // LINE
        if self.is_closed.exchange(True, memory_order_acquire) or self.used + lines > self.lines:
            return 0
        cdef uint32_t slot = self.slot_of(key)
        if self.record_at(slot) == <Record*>self.block:
            for k in range(count):
                forms[k].number = self.form_count + k
            self.form_count += count
            write_record(<Record*>(self.block + self.used * LINE), word, key, forms, count)
            self.slots[slot].store(self.used, memory_order_release)
            self.used += lines
            self.word_count += 1
        self.is_closed.store(False, memory_order_release)
        return 0

    cdef int work_out(
        self, Form* form, Word word, const Entry* entry, Arena* arena
    ) except -1 nogil:
        cdef int k
        word.entry, form.reading = entry, word.text
        spell(&word, self.lexicon, self.spelling, arena)
        self.lexicon.pronounce(&form.reading, entry.reading if entry else 0, arena)
        form.lemma, form.norm = word.lemma, word.norm
        if word.lemma.codes == word.text.codes:
            form.lemma.codes = NULL
        if word.norm.codes == word.key.codes:
            form.norm.codes = NULL
        for k in range(STRING_COUNT):
            form.strings[k] = NULL
        return 0


cdef void write_record(
    Record* record, const Word* word, const Key* key, const Form* forms, int count
) noexcept nogil:
    cdef Form* kept = <Form*>memcpy(forms_of(record), forms, count * sizeof(Form))
    cdef uint32_t* codes = <uint32_t*>(kept + count)
    cdef int k
    record.key, record.entries = key[0], word.entries
    memcpy(record.traits, &word.traits[IDENTITY], sizeof(record.traits))
    for k in range(count):
        codes = move(&kept[k].reading, codes)
        codes = move(&kept[k].norm, move(&kept[k].lemma, codes))
