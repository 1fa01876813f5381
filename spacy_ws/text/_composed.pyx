"""Tells quickly whether a text is in Unicode's composed form, NFC."""

from libc.stdint cimport uint16_t

from spacy_ws.text._characters cimport Source, view_text

from unicodedata import is_normalized


cdef inline bint is_inert(uint16_t code) noexcept:
    """Of the common characters that are in NFC wherever they stand."""
    return (
        (code < 0x300)
        | (<uint16_t>(code - 0x2002) < 0x20D0 - 0x2002)
        | (<uint16_t>(code - 0x3000) < 0x302A - 0x3000)
        | (<uint16_t>(code - 0x3030) < 0x3099 - 0x3030)
        | (<uint16_t>(code - 0x309B) < 0xA66F - 0x309B)
        | (code >= 0xFF00)
    )


def is_composed(text):
    cdef Source source
    cdef bint are_inert = True
    cdef int at
    view_text(text, &source)
    for at in range(source.length if source.width == 2 else 0):
        are_inert &= is_inert((<const uint16_t*>source.data)[at])
    return (are_inert and source.width < 4) or is_normalized("NFC", text)
