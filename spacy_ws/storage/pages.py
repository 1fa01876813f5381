"""Puts large tables that are not mapped from a file on huge pages, where the system has them.

Lookups land all over a table, so with small pages most of them also miss the TLB.
"""

import mmap
from contextlib import suppress

_HUGE_PAGE = 2 << 20


def on_huge_pages(data: bytes | bytearray | memoryview) -> memoryview:
    """An aligned copy."""
    if len(data) < _HUGE_PAGE // 8 or not hasattr(mmap, "MADV_HUGEPAGE"):
        return memoryview(bytearray(data))
    import ctypes

    rounded = -(-len(data) // _HUGE_PAGE) * _HUGE_PAGE
    region = mmap.mmap(-1, rounded + _HUGE_PAGE, flags=mmap.MAP_PRIVATE | mmap.MAP_ANONYMOUS)
    start = -ctypes.addressof(ctypes.c_char.from_buffer(region)) % _HUGE_PAGE
    with suppress(OSError):
        region.madvise(mmap.MADV_HUGEPAGE, start, rounded)
    view = memoryview(region)[start : start + len(data)]
    view[:] = data
    return view


def release_pages(file: mmap.mmap) -> None:
    """Pages that were read only for their checksum need not stay in memory."""
    if hasattr(mmap, "MADV_DONTNEED"):
        with suppress(OSError):
            file.madvise(mmap.MADV_DONTNEED)
