"""Maps a file that someone may overwrite, so that processes share its pages.

Writing over a mapped file changes what its readers have already checked, and cutting it short
kills them. So they map a snapshot of it instead. Each holds a shared lock on the snapshot, and
any snapshot that nobody holds is removed.
"""

import mmap
import os
import stat
import weakref
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import BinaryIO

if os.name == "posix":
    import fcntl

_HEAD_BYTES = 1 << 16
_COPY_BYTES = 1 << 22
# Each costs two file descriptors, so loading a file again shares its mapping.
_mapped: "weakref.WeakValueDictionary[str, mmap.mmap]" = weakref.WeakValueDictionary()


def map_file(file: BinaryIO) -> mmap.mmap:
    return mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)


def map_snapshot(file: BinaryIO) -> mmap.mmap:
    """Raises OSError where there can be no snapshot, as on Windows or a full disk."""
    folder = _private_folder()
    path = os.path.join(folder, _identity(file))
    if (mapped := _mapped.get(path)) is not None:
        return mapped
    # Of workers that start together, the first makes the copy, and the others wait for it.
    with _locked(folder), ExitStack() as clean_up:
        for name in os.listdir(folder):  # any that a killed process left
            _remove_if_unheld(os.path.join(folder, name))
        clean_up.callback(_remove_if_unheld, path)
        is_new = not os.path.exists(path)
        holder = clean_up.enter_context(open(path, "xb" if is_new else "rb"))
        fcntl.flock(holder, fcntl.LOCK_SH)
        if is_new:
            from shutil import copyfileobj

            copyfileobj(file, holder, _COPY_BYTES)
            holder.flush()
        # A mapping would keep the lock of its own descriptor until after the clean-up.
        with open(path, "rb") as snapshot:
            _mapped[path] = mapped = map_file(snapshot)
        weakref.finalize(mapped, clean_up.pop_all().close)
    return mapped


def _private_folder() -> str:
    if os.name != "posix":
        raise OSError("snapshots need POSIX locks")
    import tempfile

    folder = os.path.join(tempfile.gettempdir(), f"spacy-ws-{os.geteuid()}")
    with suppress(FileExistsError):
        os.mkdir(folder, 0o700)
    found = os.lstat(folder)
    if not stat.S_ISDIR(found.st_mode) or found.st_uid != os.geteuid() or found.st_mode & 0o077:
        raise PermissionError(f"{folder} is not private")
    return folder


def _identity(file: BinaryIO) -> str:
    """Times can be as coarse as seconds, but a model's head holds the checksums of its body."""
    found, head = os.fstat(file.fileno()), os.pread(file.fileno(), _HEAD_BYTES, 0)
    parts = found.st_dev, found.st_ino, found.st_size, found.st_ctime_ns, zlib.crc32(head)
    return "-".join(f"{part:x}" for part in parts)


@contextmanager
def _locked(folder: str) -> Iterator[None]:
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX)
        yield
    finally:
        fcntl.flock(descriptor, fcntl.LOCK_UN)  # closing is not enough if a thread has forked
        os.close(descriptor)


def _remove_if_unheld(path: str) -> None:
    with suppress(OSError), open(path, "rb") as snapshot:
        fcntl.flock(snapshot, fcntl.LOCK_EX | fcntl.LOCK_NB)
        os.unlink(path)
