"""Reads several words at once: as a set phrase, or as a number and its counter."""

cimport cython
from libc.limits cimport INT_MAX
from libc.stdint cimport uint32_t, uint64_t
from libc.string cimport memcpy

from spacy_ws.engine._words cimport (
    IDENTITY,
    READING_FIELD,
    TAG,
    Analysis,
    Labeller,
    Text,
    Word,
    Words,
    is_edge,
    piece_count,
)
from spacy_ws.stages.kana._numerals cimport (
    MYRIAD,
    Number,
    may_be_element,
    number_end,
    parse,
    starts_number,
)
from spacy_ws.stages.kana._sounds cimport (
    HAS_NEXT,
    IS_STEM,
    MOST_ITEMS,
    TAUGHT,
    Item,
    Pen,
    Sounds,
    byte_at,
    end_word,
    following,
    is_marked,
    mark_of,
    share_out,
    starts_with,
)
from spacy_ws.stages.kana._styles cimport Styles
from spacy_ws.stages.lexicon._forms cimport join_readings
from spacy_ws.tables._chooser cimport Chooser
from spacy_ws.tables._hashing cimport hash_of, site_of
from spacy_ws.tables._trie cimport ROOT_BASE, Trie, base_of, child, value_of
from spacy_ws.text._characters cimport HIRAGANA, Units
from spacy_ws.text._memory cimport Arena, refuse_memory, take
from spacy_ws.text._strings cimport string_of

cpdef enum:
    CELL_COUNT = 14
    LONGEST_PHRASE = 12  # and counter

cdef enum:
    MOST_OPTIONS = 16
    LONG_NUMBER = 8  # words, which are surely no name

# The kinds of option. A phrase adds its item's head.
cdef enum:
    AS_IT_IS = 0
    BARE_NUMBER = 1
    BEFORE_ANY_WORD = 2
    WITH_COUNTER = 4  # + 1 if that starts inside a word, + 2 if it ends inside one
    PHRASE = 8

cdef struct Option:
    int kind
    int start, end  # the units of the phrase or the counter
    Word* last
    const Item* item  # that is shared out over those units
    int style
    Text rest  # the reading of what is left of the last word

cdef struct Choice:
    Word* first
    Number number
    int count
    Option options[MOST_OPTIONS]

# A key that starts at some unit.
cdef struct Match:
    int end
    Word* last
    uint32_t value


cdef inline void offer(Choice* choice, Option option) noexcept nogil:
    if choice.count < MOST_OPTIONS:
        choice.options[choice.count] = option
        choice.count += 1


cdef inline int find_keys(
    Trie trie, const Units* units, Word* last, int start, Match* matches
) noexcept nogil:
    """From a unit of the word `last`, and not across whitespace. Shorter ones come first."""
    cdef uint64_t node = <uint64_t>ROOT_BASE << 16
    cdef int count = 0, at
    for at in range(start, start + LONGEST_PHRASE):
        if at == last.end:
            last += 1
            if last.start != at:
                break
        node = child(trie.nodes, base_of(node), trie.id_of(units.code[at]))
        if value_of(node):
            matches[count] = Match(at + 1, last, value_of(node))
            count += 1
        if base_of(node) == 0:
            break
    return count


cdef bint may_be_no_number(
    const Choice* choice, const Word* last, const Match* counters, int count
) noexcept nogil:
    """As 十分 and 万人 may. Several numerals are surely one, and so is one before a counter."""
    cdef const Number* number = &choice.number
    if number.has_digits or choice.first.entries == NULL or last - choice.first >= LONG_NUMBER:
        return False
    if number.end < last.end:
        return True
    if last > choice.first:
        return False
    if count == 0 or (number.count == 1 and number.elements[0].kind >= MYRIAD):
        return True
    return counters[count - 1].end < counters[count - 1].last.end


cdef void find_cells(const Choice* choice, const Option* option, uint32_t* cells) noexcept nogil:
    cdef const uint32_t* first = &choice.first.traits[0]
    cdef const uint32_t* left = &(choice.first - 1).traits[0]
    cdef const uint32_t* last = &option.last.traits[0]
    cdef const uint32_t* right = &(option.last + 1).traits[0]
    cdef uint32_t kind = option.kind, own = hash_of(option.kind, option.style), size
    cdef int at
    if option.kind == AS_IT_IS:
        for at in range(CELL_COUNT):
            cells[at] = 0
        return
    if option.kind >= PHRASE:
        own = first[IDENTITY]
        size = min(option.end - option.start, 5) << 1 | (option.last > choice.first)
        for at in range(option.item.length):
            own = hash_of(own, byte_at(option.item, at))
    else:
        size = choice.number.small_value << 5 | choice.number.elements[choice.number.count - 1].kind
    cells[0] = site_of(0, kind, size if option.kind >= PHRASE else choice.number.has_digits, 0)
    cells[1] = site_of(1, kind, first[TAG], last[TAG])
    cells[2] = site_of(2, kind, first[TAG], left[TAG])
    cells[3] = site_of(3, kind, last[TAG], right[TAG])
    cells[4] = site_of(4, own, 0, 0)
    cells[5] = site_of(5, own, size, 0)
    cells[6] = site_of(6, own, first[TAG], last[TAG])
    cells[7] = site_of(7, own, first[IDENTITY], last[IDENTITY])
    cells[8] = site_of(8, own, left[TAG], 0)
    cells[9] = site_of(9, own, right[TAG], 0)
    cells[10] = site_of(10, own, left[IDENTITY], 0)
    cells[11] = site_of(11, own, right[IDENTITY], 0)
    cells[12] = site_of(12, own, right[IDENTITY], size)
    cells[13] = site_of(13, own, right[IDENTITY], (option.last + 2).traits[TAG])


@cython.final
cdef class Spans(Labeller):
    """It follows `Homographs`, and also gives a compound the readings of its pieces."""

    cdef Sounds sounds
    cdef Styles styles
    cdef Trie phrases, counters, cues
    cdef Chooser chooser

    def __cinit__(self, section, Sounds sounds not None):
        self.sounds, self.styles = sounds, Styles(section, sounds)
        self.phrases, self.cues = Trie(section.phrases, sounds.offset_count), Trie(section.cues, 2)
        self.counters = Trie(section.counters, self.styles.count)
        self.chooser = section.span_chooser

    cdef int label(self, const Analysis* analysis, Words words, Arena* arena) except -1 nogil:
        cdef const Units* units = &analysis.units
        cdef const Word* done = words.items
        cdef int count = 0, k
        cdef Choice choice
        if not analysis.fields & READING_FIELD:
            return 0
        # Few words need a look, and which ones cannot be predicted, so they are listed first.
        cdef Word** starts = <Word**>take(arena, (<size_t>words.count + 1) * sizeof(Word*))
        for k in range(words.count):
            starts[count] = words.items + k
            count += self.may_start_span(units, words.items + k)
        for k in range(count):
            if starts[k] > done:
                choice.first, choice.count = starts[k], 0
                if starts_number(units, choice.first.start):
                    self.offer_numbers(units, &choice, arena)
                self.offer_phrases(units, &choice, arena)
                if choice.count:
                    done = self.settle(units, &choice, arena)
        return 0

    cdef int label_compounds(self, const Analysis* analysis, Arena* arena) except -1 nogil:
        cdef Word* word
        cdef int k
        for k in range(analysis.coarse.count if analysis.fields & READING_FIELD else 0):
            word = analysis.coarse.items + k
            if is_edge(word) or piece_count(word) == 1:
                continue
            if word.entries and word.entries.reading:
                if not self.is_taught(word):
                    join_readings(analysis, word, arena)
            elif word.reading.codes == NULL:
                join_readings(analysis, word, arena)
        return 0

    cdef inline bint is_taught(self, const Word* word) noexcept nogil:
        return self.sounds.words.value_at(word.key.codes, word.key.length) == TAUGHT

    # The options.

    cdef inline bint may_start_span(self, const Units* units, const Word* word) noexcept nogil:
        """A phrase goes on after a known word, so the marks go by the character there."""
        cdef uint32_t after = units.code[min(word.end, units.n - 1)]
        cdef bint has_mark = is_marked(self.sounds, mark_of(word.traits[IDENTITY], after))
        cdef bint is_numeral = may_be_element(units.code[word.start])
        return (has_mark | is_numeral | (word.entries == NULL)) & (not is_edge(word))

    cdef inline int offer_phrases(
        self, const Units* units, Choice* choice, Arena* arena
    ) except -1 nogil:
        cdef Match matches[LONGEST_PHRASE]
        cdef int k = find_keys(self.phrases, units, choice.first, choice.first.start, matches)
        while k:
            k -= 1
            self.offer_phrase(units, choice, matches + k, arena)
        return 0

    cdef int offer_phrase(
        self, const Units* units, Choice* choice, const Match* match, Arena* arena
    ) except -1 nogil:
        cdef const Item* item = <Item*>(self.sounds.runs + match.value)
        cdef Text rest = Text(units.code + match.end, match.last.end - match.end)
        cdef int k
        if match.last == choice.first and choice.first.entries:
            return 0
        for k in range(match.end, match.last.end):
            if units.kind[k] != HIRAGANA:
                return 0
        for k in range(match.last - choice.first + 1):
            if self.is_taught(choice.first + k):
                return 0
        self.sounds.guess(&rest, arena)
        if choice.count == 0:
            offer(choice, Option(AS_IT_IS, 0, 0, choice.first, NULL, 0, rest))
        for _ in range(MOST_ITEMS):
            if match.end == match.last.end or item.head & IS_STEM:
                offer(
                    choice,
                    Option(
                        PHRASE + (item.head >> 1),
                        choice.first.start,
                        match.end,
                        match.last,
                        item,
                        0,
                        rest,
                    ),
                )
            if not item.head & HAS_NEXT:
                break
            item = following(item)
        return 0

    cdef int offer_numbers(self, const Units* units, Choice* choice, Arena* arena) except -1 nogil:
        """The number may end inside a word only if a counter ends that word, or it is unknown.

        The longest counter that ends a word leaves no need for shorter ones, or the bare number.
        """
        cdef Match matches[LONGEST_PHRASE]
        cdef Number* number = &choice.number
        cdef Word* last = choice.first
        cdef Text rest
        cdef int count, start, offered, k
        number.start, number.end = last.start, number_end(units, last.start, last.end)
        while number.end == last.end == (last + 1).start:
            number.end = number_end(units, last.end - 1, (last + 1).end)
            if number.end == last.end:
                break
            last += 1
        count = self.find_counters(units, last, number.end, &start, matches)
        rest = Text(units.code + number.end, last.end - number.end)
        if rest.length and not (count and matches[count - 1].end >= last.end):
            if last.entries == NULL:
                self.sounds.guess(&rest, arena)
            if last.entries or rest.codes == NULL:
                if last == choice.first:
                    return 0
                last -= 1
                number.end, rest = last.end, Text(units.code, 0)
                count = self.find_counters(units, last, number.end, &start, matches)
        elif rest.length:
            rest = Text(NULL, 0)
        parse(units, number, count > 0, self.cues, arena)
        if may_be_no_number(choice, last, matches, count):
            offer(choice, Option(AS_IT_IS, 0, 0, choice.first, NULL, 0, rest))
        for k in reversed(range(count)):
            offered = choice.count
            self.offer_counter(units, choice, start, matches + k, arena)
            if choice.count > offered and matches[k].end == matches[k].last.end:
                return 0
        if rest.codes:
            offer(choice, Option(BARE_NUMBER, 0, 0, last, NULL, 0, rest))
        if number.end == last.end:
            self.offer_changes(choice, last)
        return 0

    cdef int find_counters(
        self, const Units* units, Word* last, int end, int* start, Match* matches
    ) noexcept nogil:
        """After a number that ends in the word `last`. One space may come between."""
        start[0] = end
        if end == last.end:
            last += 1
            start[0] = last.start
        if is_edge(last) or start[0] > end + 1:
            return 0
        return find_keys(self.counters, units, last, start[0], matches)

    cdef int offer_counter(
        self, const Units* units, Choice* choice, int start, const Match* match, Arena* arena
    ) except -1 nogil:
        """One that starts a longer word must sound as that word does, like ネン in 年度."""
        cdef Word* last = match.last
        cdef Text rest = Text(units.code + match.end, last.end - match.end)
        cdef bint is_start = rest.length and last.entries
        cdef int kind = WITH_COUNTER + (start > last.start) + 2 * (rest.length > 0), style, column
        cdef const Item* item
        if not is_start:
            self.sounds.guess(&rest, arena)
        for style in range(match.value, self.styles.count):
            column = self.styles.column_for(style, &choice.number)
            item = following(self.styles.cell(style, max(column, 0)))
            if is_start:
                rest = Text(NULL, 0)
                if start == last.start and starts_with(last.reading, item) and item.length:
                    rest = Text(last.reading.codes + item.length, last.reading.length - item.length)
            if column >= 0 and rest.codes:
                offer(choice, Option(kind, start, match.end, last, item, style, rest))
            if not self.styles.has_another(style):
                break
        return 0

    cdef void offer_changes(self, Choice* choice, Word* last) noexcept nogil:
        """Those of the number alone, before a word that is not listed as a counter."""
        cdef const Word* after = last + 1
        cdef uint32_t key[2]
        cdef int first, style
        if after.reading.length == 0 or after.start > last.end + 1:
            return
        key[0], key[1] = c" ", after.reading.codes[0]
        first = self.counters.value_at(key, 2)
        for style in range(first, self.styles.count if first else 0):
            if self.styles.column_for(style, &choice.number) >= 0:
                offer(choice, Option(BEFORE_ANY_WORD, 0, 0, last, NULL, style, Text(NULL, 0)))
            if not self.styles.has_another(style):
                break

    # The choice.

    cdef Word* settle(self, const Units* units, Choice* choice, Arena* arena) except NULL nogil:
        """Returns the last word that it read."""
        cdef uint32_t cells[MOST_OPTIONS * CELL_COUNT]
        cdef int k, best = 0
        if choice.count > 1:
            for k in range(choice.count):
                find_cells(choice, choice.options + k, cells + k * CELL_COUNT)
            best = self.chooser.choose(cells, choice.count)
            if self.chooser.is_recording:
                with gil:
                    self.record(units, choice, cells, arena)
        self.apply(choice, choice.options + best, choice.first, arena)
        return choice.options[best].last

    cdef int apply(
        self, const Choice* choice, const Option* option, Word* first, Arena* arena
    ) except -1 nogil:
        cdef bint is_number = option.kind < PHRASE
        cdef size_t room
        cdef Pen pen
        if option.kind == AS_IT_IS:
            return 0
        room = self.styles.room_for(&choice.number, option.style) if is_number else 0
        room += 1 + option.rest.length + (option.item.length if option.item else 0)
        if room > INT_MAX:
            refuse_memory()
        pen = Pen(<uint32_t*>take(arena, room * sizeof(uint32_t)), 0, 0, first)
        if is_number:
            self.styles.write_number(&pen, &choice.number, option.style)
        if option.item:
            share_out(&pen, option.item, option.start, option.end)
        if option.rest.length:
            memcpy(pen.codes + pen.length, option.rest.codes, option.rest.length * sizeof(uint32_t))
            pen.length += option.rest.length
        end_word(&pen)
        return 0

    cdef int record(
        self, const Units* units, const Choice* choice, const uint32_t* cells, Arena* arena
    ) except -1:
        """An option is the end and reading of each word that any option covers."""
        cdef int size = 0, k, i
        for k in range(choice.count):
            size = max(size, choice.options[k].last - choice.first + 1)
        cdef Word* copy = <Word*>take(arena, size * sizeof(Word))
        cdef Text text
        options = []
        for k in range(choice.count):
            memcpy(copy, choice.first, size * sizeof(Word))
            self.apply(choice, choice.options + k, copy, arena)
            options.append([])
            for i in range(size):
                text = copy[i].reading if copy[i].reading.codes else copy[i].text
                options[k].append((units.start[copy[i].end], string_of(text.codes, text.length)))
        return self.chooser.record(units.start[choice.first.start], options, cells)
