"""Finds the Japanese words in a Chinese sentence. The Japanese model says where they end.

    text        请问申し込み怎么
    kana              し み            which stand close, and so are one phrase
    its words   请 问 申し込み 怎 么   for the phrase, and a few characters on each side
"""

from libc.stdint cimport uint32_t

from spacy_ws.engine._engine cimport Engine
from spacy_ws.engine._words cimport NO_FIELDS, Analysis
from spacy_ws.support._memory cimport Arena
from spacy_ws.text._characters cimport CUT, HIRAGANA, Source
from spacy_ws.text._scripts cimport OF_HAN, OF_KANA

cdef enum:
    MOST_BETWEEN = 2  # Han characters between the kana of one phrase
    REACH = 3  # past its kana


cdef inline bint is_of(const Units* units, int at, uint32_t kinds) noexcept nogil:
    return kinds >> units.kind[at] & 1


cdef Span next_kana(const Units* units, Span within) noexcept nogil:
    """From the first kana, to the last that stands close after it."""
    cdef int start = within.start, end, at
    while start < within.end and not is_of(units, start, OF_KANA):
        start += 1
    at = end = start
    while at < within.end and at <= end + MOST_BETWEEN and is_of(units, at, OF_HAN | OF_KANA):
        end = at + 1 if is_of(units, at, OF_KANA) else end
        at += 1
    return Span(start, end)


cdef Span around(const Units* units, Span kana, Span within) noexcept nogil:
    cdef Span found = kana
    while found.start > max(within.start, kana.start - <int>REACH):
        if not is_of(units, found.start - 1, OF_HAN):
            break
        found.start -= 1
    while found.end < min(within.end, kana.end + <int>REACH) and is_of(units, found.end, OF_HAN):
        found.end += 1
    return found


cdef int take_whole_words(
    Engine engine, const Units* units, Span* kana, Span window
) except -1 nogil:
    """A particle or an ending also takes the word before it, and a prefix or の the one after."""
    cdef Analysis analysis
    cdef Arena arena
    cdef Source* source = &analysis.units.source
    cdef int offset = units.start[window.start]
    source[0] = units.source
    source.data = <const char*>source.data + <size_t>offset * max(source.width, 1)
    source.length = units.start[window.end] - offset
    engine.analyse(&analysis, NO_FIELDS, &arena)
    if analysis.units.n != window.end - window.start:  # its method has merged some units
        return 0
    cdef const unsigned char* gap = analysis.units.gap
    cdef int start = kana.start - window.start, end = kana.end - window.start
    cdef Py_UCS4 first = units.code[kana.start], last = units.code[kana.end - 1]
    cdef bint is_short = gap[start + 1] == CUT or (gap[start + 2] == CUT and first in u"すしだでな")
    if gap[start] == CUT and is_short and units.kind[kana.start] == HIRAGANA and first not in u"おご":
        start = max(start - 1, 0)
    if gap[end - 1] == CUT and last in u"おごの":
        end = min(end + 1, analysis.units.n)
    while gap[start] != CUT:
        start -= 1
    while gap[end] != CUT:
        end += 1
    kana[0] = Span(window.start + start, window.start + end)
    return 0


cdef bint next_japanese(
    Router router, int member, const Units* units, Span within, Span* words
) except -1 nogil:
    """Whether there is any. Chinese signs have a lone の, and faces any lone kana.

    A function that returned the span would take the GIL at each call, to look for an exception.
    """
    cdef Span kana = next_kana(units, within), window
    while kana.start < kana.end:
        words[0], window = kana, around(units, kana, within)
        if window.end - window.start == kana.end - kana.start > 1:
            return True
        if kana.end - kana.start > 1 or (
            window.end - window.start > 1
            and units.kind[kana.start] == HIRAGANA
            and <Py_UCS4>units.code[kana.start] != u"の"
        ):
            take_whole_words(<Engine>router.engine_of(member), units, words, window)
            return True
        kana = next_kana(units, Span(kana.end, within.end))
    return False
