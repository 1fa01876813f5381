"""Where a command's output goes."""

import os
import re
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from spacy_ws.support.errors import InputError
from spacy_ws.support.output import atomic_output, check_writable

_ARCHIVE = re.compile(r"\.(zip|tar(\.\w+)?|tgz|7z|rar|zstd?|tzst|xlsm?)$", re.IGNORECASE)
_CONTROLS = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def check_output(path: str, inputs: Iterable[str | None]) -> None:
    """Fail before long work, not after it."""
    check_writable(path)
    if not os.path.isdir(os.path.dirname(path) or "."):
        raise InputError(f"{path}: its folder does not exist")
    for other in inputs:
        if (
            other
            and os.path.isfile(path)
            and os.path.exists(other)
            and os.path.samefile(path, other)
        ):
            raise InputError(f"{path}: is also an input; write to another file")


@contextmanager
def open_output(
    path: str | None, inputs: Iterable[str | None], is_table: bool = False
) -> Iterator[Callable[[bytes], Any]]:
    """Yield a function that writes UTF-8 to `path`, whole or not at all, or to standard output."""
    if path is None or path == "-":
        yield _write_standard_output
        return
    check_output(path, inputs)
    is_workbook = path.lower().endswith(".xlsx")
    if is_workbook and not is_table:
        raise InputError(
            f"{path}: cannot write .xlsx, except from `keywords` and `segment --column NAME`"
        )
    if archive := _ARCHIVE.search(path):
        raise InputError(
            f"{path}: cannot write {archive[0]}; write a plain file, or .gz, .xz or .bz2"
        )
    with atomic_output(path) as file:
        yield file.write


def _write_standard_output(data: bytes) -> None:
    if sys.stdout.isatty():
        data = _CONTROLS.sub(lambda match: ascii(match[0])[1:-1], data.decode()).encode()
    sys.stdout.buffer.write(data)
    sys.stdout.buffer.flush()
