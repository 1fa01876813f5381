"""Finds where sentences end, in one pass. docs/sentences.md has the rules.

An end inside a quotation stands until the closing mark comes and takes it back. So one that is
never closed swallows nothing, and no text is read twice.
"""

from libc.stdint cimport uint32_t

from spacy_ws.engine._words cimport Py_UNICODE_ISLINEBREAK
from spacy_ws.outputs.sentences._cues cimport (
    ABBREVIATION,
    CONNECTIVE,
    ENDING,
    LAUGH,
    OPENER,
    PARTICLE,
    QUOTATIVE,
    SAYING,
    Cue,
)
from spacy_ws.outputs.sentences._quotes cimport (
    Opening,
    Quotes,
    closer_of,
    closes,
    find_opening,
    is_apostrophe,
    push,
)
from spacy_ws.outputs.sentences._spaces cimport is_beside_thai
from spacy_ws.support._memory cimport take
from spacy_ws.text._characters cimport (
    CLUSTER,
    DIGIT,
    HIRAGANA,
    LATIN,
    LETTER,
    MARK,
    PUNCTUATION,
    SPACE,
    SYMBOL,
    is_ascii_in_source,
)
from spacy_ws.text._scripts cimport (
    OF_HAN,
    OF_KANA,
    THAI_SCRIPT,
    TIBETAN_SCRIPT,
    TSHEG,
    ZERO_WIDTH_SPACE,
    alphabet_of,
    script_at,
)

cdef enum:
    OF_HAN_OR_KANA = OF_HAN | OF_KANA
    OF_LETTERS = OF_HAN_OR_KANA | 1 << LATIN | 1 << LETTER | 1 << MARK
    OF_ALPHANUMERICS = 1 << LATIN | 1 << DIGIT
    OF_SIGNS = 1 << SPACE | 1 << PUNCTUATION | 1 << SYMBOL
    # In Han and kana, and alphabets get twice as much. The sentences of a longer
    # quotation stay apart. An inner one is part of a clause, or is in parentheses.
    LONGEST_SPEECH = 50
    LONGEST_INNER = 200
    LONGEST_TAIL = 24  # of "he said", after a quotation
    NEARBY = 4

# The strongest mark in a run of them.
cdef enum:
    SOFT = 0  # an emoji, a wave or an ellipsis
    DOT = 1
    EXCLAMATION = 2  # or a question mark
    FULL_STOP = 3

cdef struct Scan:
    const Units* units
    Ends* ends
    Quotes quotes
    int start  # of the sentence, with any spaces before it
    int line_start
    int read_to  # in looking for its first letter
    bint has_letter

# Marks, and the closing quotes, emoji and laughs among and after them.
cdef struct Run:
    int start, end
    int last_mark  # or its end, if all are soft
    int strength
    bint is_closed
    Opening opening  # of the outermost quotation that it closes, or with `at` -1


cdef inline int strength_of(Py_UCS4 code) noexcept nogil:
    """Or -1, for what is no mark."""
    if code in u"。។៕။།༎༏༐༑।॥؟۔":
        return FULL_STOP
    if code in u"!?‼⁇⁈⁉":
        return EXCLAMATION
    if code == u".":
        return DOT
    return SOFT if 0x1F300 <= <uint32_t>code < 0x1FB00 or code in u"…‥~〜♪♫♡♥❤☺✨" else -1


cdef inline bint is_of(const Units* units, int at, uint32_t kinds) noexcept nogil:
    return kinds >> units.kind[at] & 1


cdef inline Py_UCS4 code_at(const Units* units, int at) noexcept nogil:
    return units.code[at] if 0 <= at < units.n else 0


cdef inline bint is_small(Py_UCS4 code) noexcept nogil:
    return u"a" <= code <= u"z" or u"а" <= code <= u"я" or u"ß" <= code <= u"ÿ"


cdef inline int past_spaces(const Units* units, int at) noexcept nogil:
    while at < units.n and units.kind[at] == SPACE and not Py_UNICODE_ISLINEBREAK(units.code[at]):
        at += 1
    return at


cdef inline int letters_end(const Units* units, int at) noexcept nogil:
    """Before any few spaces, tshegs and shads."""
    for _ in range(NEARBY):
        if code_at(units, at - 1) in u" \u200b་༌།":
            at -= 1
    return at


cdef bint has_letter(Scan* scan, int end) noexcept nogil:
    while not scan.has_letter and scan.read_to < end:
        scan.has_letter = is_of(scan.units, scan.read_to, OF_LETTERS)
        scan.read_to += 1
    return scan.has_letter


cdef void add_end(Scan* scan, int mark, int end) noexcept nogil:
    scan.ends.items[scan.ends.count] = End(mark, end)
    scan.ends.count += 1
    scan.start, scan.read_to, scan.has_letter = end, end, False


cdef void end_line(Scan* scan, int end) noexcept nogil:
    """A few stray signs go with the sentence before them."""
    cdef bint is_stray = scan.start > scan.line_start and end - scan.start < NEARBY
    cdef int at
    for at in range(scan.start, end if is_stray else 0):
        is_stray &= is_of(scan.units, at, OF_SIGNS)
    scan.ends.count -= is_stray
    add_end(scan, end, end)


cdef void open_quote(Scan* scan, int at) noexcept nogil:
    cdef uint32_t closer = closer_of(scan.units.code[at])
    push(&scan.quotes, Opening(closer, at, scan.ends.count, not has_letter(scan, at)))


cdef int longest_whole(const Units* units, Cues cues, int closer) noexcept nogil:
    """How long a quotation that ends here may be, for its sentences to stay together."""
    cdef int after = past_spaces(units, closer + 1)
    cdef bint is_inner = cues.longest(units, after, 1).flags & (QUOTATIVE | PARTICLE)
    cdef int size = LONGEST_INNER if is_inner or units.code[closer] == c")" else LONGEST_SPEECH
    cdef int at
    for at in range(max(closer - 2 * NEARBY, 0), closer):
        if is_of(units, at, OF_HAN_OR_KANA):
            return size
    return 2 * size


cdef Opening close_quote(Scan* scan, Cues cues, int at) noexcept nogil:
    """Take back the ends inside it. Returns its opening, whose `at` is -1 if there is none."""
    cdef uint32_t code = scan.units.code[at]
    cdef int place = find_opening(&scan.quotes, closer_of(code) or code)
    if place < 0:
        return Opening(0, -1, 0, False)
    cdef Opening opening = scan.quotes.open[place]
    scan.quotes.depth = place
    if scan.ends.count == opening.ends_before:
        return opening
    if at - opening.at > longest_whole(scan.units, cues, at):
        opening.starts_sentence = True
    else:
        scan.ends.count, scan.has_letter = opening.ends_before, True
        scan.start = scan.ends.items[scan.ends.count - 1].end if scan.ends.count else 0
    return opening


cdef int laugh_size(const Units* units, Cues cues, int at) noexcept nogil:
    """Of (笑), a face, or ww after Japanese."""
    cdef Cue cue = cues.longest(units, at, 1)
    cdef int end = at
    if cue.flags & LAUGH:
        return cue.size
    while code_at(units, end) == u"w" and end < at + LONGEST_TAIL:
        end += 1
    if is_of(units, at - 1, OF_ALPHANUMERICS) or is_of(units, end, OF_ALPHANUMERICS):
        return 0
    return 0 if code_at(units, end) == u"." else end - at


cdef Run read_run(Scan* scan, Cues cues, int at) noexcept nogil:
    cdef const Units* units = scan.units
    cdef Run run = Run(at, at, -1, SOFT, False, Opening(0, -1, 0, False))
    cdef int strength, size, dots = 0
    while at < units.n:
        strength, size = strength_of(units.code[at]), 1
        if strength >= 0:
            dots += strength == DOT
            if run.is_closed and strength > SOFT:
                run.is_closed, run.start = False, at
            run.last_mark = at if strength > SOFT else run.last_mark
            run.strength = max(run.strength, strength)
        elif closes(&scan.quotes, units, at):
            run.is_closed, run.opening = True, close_quote(scan, cues, at)
        elif units.gap[at] != CLUSTER and units.code[at] != ZERO_WIDTH_SPACE:
            size = laugh_size(units, cues, at)
            if size == 0:
                break
        at += size
    run.end, run.last_mark = at, run.last_mark if run.last_mark >= 0 else at
    if run.strength == DOT and dots > 1 and not run.is_closed:
        run.strength = SOFT
    return run


cdef bint is_abbreviated(const Units* units, Cues cues, int mark) noexcept nogil:
    """A listed word, an initial, or the last letter of such as U.S."""
    cdef Cue cue = cues.longest(units, mark, -1)
    cdef int start = mark - cue.size, script = script_at(units, mark - 1)
    if cue.flags & ABBREVIATION and not is_of(units, start - 1, 1 << LATIN):
        if script == 0 or script_at(units, start - 1) != script or cue.size > 1:
            return True
    if units.code[mark] != c"." or units.kind[mark - 1] != LATIN:
        return False
    if is_of(units, mark - 2, OF_ALPHANUMERICS) or code_at(units, mark - 2) in u"'’/":
        return False
    return code_at(units, mark - 2) == u"." or not is_small(units.code[mark - 1])


cdef bint is_opener(const Units* units, Cues cues, int at) noexcept nogil:
    cdef Cue cue = cues.longest(units, at, 1)
    cdef bint is_whole = code_at(units, at + cue.size) in u" ,'’"
    return cue.flags & OPENER and is_whole and not is_small(units.code[at])


cdef inline bint spells_names(Py_UCS4 code) noexcept nogil:
    """One of the characters with which Chinese most often writes foreign names."""
    return code in u"尔爾斯特克德尼罗羅拉夫姆恩森顿頓逊遜丽麗娜翰史卡布伯威莱萊维維莎亚亞"


cdef bint is_tail(const Units* units, Cues cues, int at) noexcept nogil:
    """Whether a few words end in one of saying, which leads to no quotation of its own."""
    for at in range(at, min(at + <int>LONGEST_TAIL, units.n)):
        if is_of(units, at, 1 << PUNCTUATION) and code_at(units, at) not in u"·•・-":
            if code_at(units, at) != u"、":
                return code_at(units, at) in u"。," and cues.longest(units, at, -1).flags & SAYING
    return False


cdef bint quotation_goes_on(const Units* units, Cues cues, const Run* run) noexcept nogil:
    """Whether the sentence around it does, where no space follows."""
    cdef const Opening* opening = &run.opening
    if closer_of(code_at(units, run.end)):
        return False
    if opening.at < 0 or opening.starts_sentence:
        return is_tail(units, cues, run.end)
    if <Py_UCS4>opening.closer in u")]》〉】〕":
        return True
    return run.strength != FULL_STOP and code_at(units, opening.at - 1) not in u":,、"


cdef bint dot_ends(const Units* units, Cues cues, const Run* run, int following) noexcept nogil:
    cdef int before = run.start - 1
    if script_at(units, before) == THAI_SCRIPT:
        return False
    if is_abbreviated(units, cues, run.start):
        return following > run.end and is_opener(units, cues, following)
    if is_of(units, before, 1 << LATIN) and is_of(units, following, 1 << DIGIT):
        if code_at(units, before) == u"o" and code_at(units, before - 1) == u"N":
            return False
    if following > run.end or run.is_closed:
        return True
    if is_of(units, before, OF_HAN) and is_of(units, following, OF_HAN):
        return not (spells_names(units.code[before]) or spells_names(units.code[following]))
    if is_of(units, before, OF_HAN_OR_KANA):
        return units.kind[before] == HIRAGANA
    return units.kind[before] == LATIN and is_of(units, following, OF_HAN_OR_KANA)


cdef bint stop_ends(const Units* units, Cues cues, const Run* run, int following) noexcept nogil:
    cdef Py_UCS4 mark = units.code[run.start], code = code_at(units, following)
    cdef int end = letters_end(units, run.start)
    cdef Cue cue
    if alphabet_of(mark) == TIBETAN_SCRIPT:
        cue = cues.longest(units, end, -1)
        return not cue.flags & CONNECTIVE or is_of(units, end - cue.size - 1, OF_LETTERS)
    if mark == u"។":  # ។ល។ is "and so on"
        if code == u"ល" and code_at(units, following + 1) == mark:
            return False
        return code_at(units, run.start - 2) != mark
    if code in u"のをがは" and units.kind[following + 1] != HIRAGANA:  # after a name that ends in 。
        return not cues.longest(units, following, 1).flags
    return True


cdef bint ends_sentence(const Units* units, Cues cues, const Run* run) noexcept nogil:
    cdef int following = past_spaces(units, run.end)
    cdef int after = cues.longest(units, following, 1).flags
    cdef bint is_spaced = following > run.end
    cdef bint follows_latin = is_of(units, run.start - 1, OF_ALPHANUMERICS)
    cdef Py_UCS4 code = code_at(units, following)
    if code in u",、;:၊" or (after & (QUOTATIVE | PARTICLE) and run.is_closed):
        return False
    if run.is_closed and not is_spaced and quotation_goes_on(units, cues, run):
        return False
    if run.strength == FULL_STOP:
        return stop_ends(units, cues, run, following)
    if after & QUOTATIVE and not is_spaced:
        return False
    if follows_latin and is_small(code):
        if run.is_closed or not is_spaced or units.kind[run.start - 1] == DIGIT:
            return False
    if run.strength == DOT:
        return dot_ends(units, cues, run, following)
    if run.strength == EXCLAMATION:
        if is_of(units, run.end, OF_ALPHANUMERICS) and is_ascii_in_source(units, run.start):
            return is_of(units, run.start - 1, OF_HAN_OR_KANA)  # or else it is in an address
        return not is_abbreviated(units, cues, run.start)
    if follows_latin:
        return is_spaced and u"A" <= code <= u"Z"
    if after & ~OPENER:
        return False
    return cues.longest(units, letters_end(units, run.start), -1).flags & ENDING


cdef int read_marks(Scan* scan, Cues cues, int at) noexcept nogil:
    """Returns where to go on."""
    cdef Run run = read_run(scan, cues, at)
    cdef Ends* ends = scan.ends
    if has_letter(scan, at):
        if ends_sentence(scan.units, cues, &run):
            add_end(scan, run.last_mark, run.end)
    elif scan.start > scan.line_start and at - scan.start < NEARBY and run.strength > SOFT:
        if past_spaces(scan.units, scan.start) == at:  # such as the second shad of a pair
            ends.count -= 1
            add_end(scan, ends.items[ends.count].mark, run.end)
    return run.end


cdef bint only_leads_in(const Scan* scan, Cues cues, int at) noexcept nogil:
    """Whether the sentence so far is just a word such as "however"."""
    cdef Cue cue = cues.longest(scan.units, at, -1)
    return cue.flags & CONNECTIVE and at - cue.size == past_spaces(scan.units, scan.start)


cdef int read_spaces(Scan* scan, Cues cues, ThaiSpaces spaces, int at) noexcept nogil:
    """Returns where to go on."""
    cdef const Units* units = scan.units
    cdef int end = past_spaces(units, at)
    if end == units.n:
        return end
    if units.kind[end] == SPACE:
        end_line(scan, at)
        scan.start = scan.line_start = end + 1
        scan.quotes.depth = 0
        return end + 1
    if is_of(units, at - 1, OF_HAN_OR_KANA) or script_at(units, at - 1) == TIBETAN_SCRIPT:
        if not is_of(units, end, OF_ALPHANUMERICS | OF_SIGNS):
            if cues.longest(units, at, -1).flags & ENDING and not cues.longest(units, end, 1).flags:
                add_end(scan, at, at)
    elif units.kinds_seen & 1 << LETTER and is_beside_thai(units, at, end) and has_letter(scan, at):
        if spaces.score(units, scan.start, at, end) > 0 and not only_leads_in(scan, cues, at):
            add_end(scan, at, at)
    return end


cdef int find_ends(
    const Units* units, Cues cues, ThaiSpaces spaces, Ends* ends, Arena* arena
) except -1 nogil:
    """The last is the end of the text. Between two of them there may be only whitespace."""
    cdef Scan scan
    cdef Py_UCS4 code
    cdef int at = 0
    ends[0] = Ends(<End*>take(arena, (<size_t>units.n + 1) * sizeof(End)), 0)
    scan.units, scan.ends, scan.quotes.depth = units, ends, 0
    scan.start = scan.line_start = scan.read_to = scan.has_letter = 0
    while at < units.n:
        code = units.code[at]
        if code == TSHEG or not (is_of(units, at, OF_SIGNS) or code == u"w"):
            at += 1
        elif units.kind[at] == SPACE:
            at = read_spaces(&scan, cues, spaces, at)
        elif strength_of(code) >= 0 or (code in u"w(^" and laugh_size(units, cues, at)):
            at = read_marks(&scan, cues, at)
        else:
            if code == u"w" or is_apostrophe(units, at):
                pass
            elif closes(&scan.quotes, units, at):
                close_quote(&scan, cues, at)
            elif closer_of(code) and not (code == u"'" and units.kind[at + 1] == DIGIT):
                open_quote(&scan, at)
            at += 1
    end_line(&scan, units.n)
    return 0
