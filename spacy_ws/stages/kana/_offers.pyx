"""Lists the ways to read the span that starts at a word, for _spans.pyx to choose among."""

cimport cython
from libc.stdint cimport uint64_t

from spacy_ws.engine._words cimport is_edge
from spacy_ws.stages.kana._numerals cimport MYRIAD, number_end, parse, starts_number
from spacy_ws.stages.kana._sounds cimport (
    HAS_NEXT,
    IS_STEM,
    MOST_ITEMS,
    following,
    is_taught,
    starts_with,
)
from spacy_ws.storage._trie cimport ROOT_BASE, base_of, child, value_of
from spacy_ws.text._characters cimport HIRAGANA

cdef enum:
    LONG_NUMBER = 8  # words, which are surely no name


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


@cython.final
cdef class Offers:
    def __cinit__(self, section, Sounds sounds not None, Styles styles not None):
        self.sounds, self.styles = sounds, styles
        self.phrases, self.cues = Trie(section.phrases, sounds.offset_count), Trie(section.cues, 2)
        self.counters = Trie(section.counters, self.styles.count)

    cdef int list_options(
        self, const Units* units, Word* first, Choice* choice, Arena* arena
    ) except -1 nogil:
        choice.first, choice.count = first, 0
        if starts_number(units, first.start):
            self.offer_numbers(units, choice, arena)
        return self.offer_phrases(units, choice, arena)

    cdef int offer_phrases(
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
            if is_taught(self.sounds, choice.first + k):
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
