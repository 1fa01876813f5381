"""Writes files whole or not at all."""

import os
import re
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from typing import BinaryIO

from spacy_ws.support.errors import InputError

PathLike = str | os.PathLike[str]
_COMPRESSORS = {".gz": "gzip", ".xz": "lzma", ".bz2": "bz2"}
_STANDARD_STREAMS = {"/dev/stdin": 0, "/dev/stdout": 1, "/dev/stderr": 2}
_MOST_LINKS = 40


def check_writable(path: PathLike) -> None:
    """Renaming would replace a read-only file, and the superuser could even write to it."""
    if os.path.isdir(path):
        raise InputError(f"{path}: is a folder; name a file to write")
    is_file = os.path.isfile(path) and _descriptor(path) is None
    if is_file and not (os.stat(path).st_mode & 0o222 and os.access(path, os.W_OK)):
        raise InputError(f"{path}: is read-only; remove it first, or write to another file")


@contextmanager
def atomic_output(path: PathLike) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` only if the block succeeds.

    It is compressed if its name ends in .gz, .xz or .bz2.
    """
    check_writable(path)
    module = _COMPRESSORS.get(os.path.splitext(path)[1].lower())
    with _open(path) as file:
        if module is None:
            yield file
        elif (
            module == "gzip"
        ):  # with no name or time in it, so that the same data gives the same bytes
            with import_module(module).GzipFile("", "wb", 6, file, mtime=0) as packed:
                yield packed
        else:
            with import_module(module).open(file, "wb") as packed:
                yield packed


def _descriptor(path: PathLike) -> int | None:
    """The open file that a name such as /dev/stdout stands for."""
    name = os.path.abspath(path)
    for _ in range(_MOST_LINKS):
        if found := re.fullmatch(rf"/(?:dev|proc/(?:self|{os.getpid()}))/fd/(\d{{1,9}})", name):
            return int(found[1])
        if name in _STANDARD_STREAMS or not os.path.islink(name):
            break
        name = os.path.normpath(os.path.join(os.path.dirname(name), os.readlink(name)))
    return _STANDARD_STREAMS.get(name)


@contextmanager
def _open(path: PathLike) -> Iterator[BinaryIO]:
    # Opening that by name would empty the log which the shell is adding to.
    if (descriptor := _descriptor(path)) is not None:
        with open(descriptor, "wb", closefd=False) as stream:
            yield stream
        return
    if os.path.exists(path) and not os.path.isfile(path):
        # Renaming over a device or a pipe would destroy it.
        with open(path, "wb") as stream:
            yield stream
        return

    target = os.path.realpath(path)
    temporary = os.path.join(os.path.dirname(target), f".{os.urandom(6).hex()}.tmp")
    try:
        with open(temporary, "xb") as file:
            if os.path.exists(target):
                os.chmod(temporary, stat.S_IMODE(os.stat(target).st_mode))
            yield file
            file.flush()
            os.fsync(file.fileno())
        os.replace(temporary, target)
    except OSError as error:
        if error.filename in (None, temporary):
            error.filename = os.fspath(path)
        raise
    finally:
        with suppress(FileNotFoundError, NotADirectoryError):
            os.unlink(temporary)


def decompressed(data: bytes) -> bytes:
    """What `atomic_output` was given, if it compressed that."""
    starts = {b"\x1f\x8b\x08": "gzip", b"\xfd7zXZ": "lzma", b"BZh9": "bz2"}
    module = next((name for start, name in starts.items() if data.startswith(start)), None)
    with suppress(Exception):  # each library fails in its own way, and the caller names the damage
        return bytes(import_module(module).decompress(data)) if module else data
    return data
