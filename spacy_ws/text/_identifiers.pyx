"""Finds the names of variables, files and accounts: max_length, setup.cfg and @mika_204.

As with addresses, a search records how far it read, so that no later one reads that again.
"""

from libc.stdint cimport uint32_t

from spacy_ws.text._addresses cimport is_listed, run_end, starts_with
from spacy_ws.text._reader cimport is_alphanumeric, is_letter, is_lower, peek

# These count in capitals, and after a number, where others would more often start a sentence.
cdef const char* SURE_EXTENSIONS = (
    " 7z avi bmp csv dll doc docx exe gif heic htm html ini jpeg jpg json mov mp3 mp4 pdf png ppt"
    " pptx rar svg tsv txt wav webp xls xlsx xml zip "
)


cdef inline int underscores_end(Reader* reader, int at) noexcept nogil:
    while peek(reader, at) == c"_":
        at += 1
    return at


cdef bint has_letter(Reader* reader, int start, int end) noexcept nogil:
    while start < end and not is_letter(peek(reader, start)):
        start += 1
    return start < end


cdef bint is_extension(Reader* reader, int start, int end, int stem_size) noexcept nogil:
    """`stem_size` is that of the part before it, or 0 if only numbers stand there."""
    if is_listed(reader, start, end, SURE_EXTENSIONS):
        return True
    # Single letters on both sides are an abbreviation, as in e.g.
    return is_lower(peek(reader, start)) and stem_size > (end - start == 1)


cdef int identifier_end(Reader* reader, int start) noexcept nogil:
    """It runs over parts with _, . or - between, up to the last after a _ or that is an extension.

        report_2031.xlsx    read-me.txt    max_length|-|1    cats|.|Dogs

    Returns 0 if there is none.
    """
    if start < reader.no_identifier_until:
        return 0
    cdef int first = underscores_end(reader, start), at = first, end = 0, part_end, stem_size = 0
    cdef uint32_t link = 0
    cdef bint is_lettered = False
    while is_alphanumeric(peek(reader, at)):
        part_end = run_end(reader, at, "")
        is_lettered = is_lettered or has_letter(reader, at, part_end)
        if link == c"." and starts_with(reader, at, "www."):
            break
        if link == c"." and is_extension(reader, at, part_end, stem_size):
            end = part_end
        elif link == c"." and is_lettered and not stem_size:
            break  # the number is that of an item in a list
        elif link == c"_" and is_lettered:
            end = part_end
        stem_size, at = (part_end - at) * is_lettered, underscores_end(reader, part_end)
        link = peek(reader, at)
        if link == c"." or (link == c"-" and at == part_end):
            at += 1
        else:
            link = c"_"
    if end and first > start and underscores_end(reader, end) > end:
        reader.no_identifier_until = first
        return 0  # those around it are Markdown's emphasis
    reader.no_identifier_until = at
    return end


cdef int handle_end(Reader* reader, int start) noexcept nogil:
    """Of an account's name that starts with its @ here, or 0."""
    cdef uint32_t initial = peek(reader, start + 1)
    if peek(reader, start) != c"@" or is_alphanumeric(peek(reader, start - 1)):
        return 0
    if not is_letter(peek(reader, start + 2) if initial == c"_" else initial):
        return 0
    return max(run_end(reader, start + 1, "_"), identifier_end(reader, start + 1))
