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
from contextlib import ExitStack, suppress
from typing import BinaryIO, cast

_HEAD_BYTES = 1 << 16
_COPY_BYTES = 1 << 22


def map_file(file: BinaryIO) -> mmap.mmap:
    return mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)


def map_snapshot(file: BinaryIO) -> mmap.mmap:
    """Raises OSError where there can be no snapshot, as on Windows or a full disk."""
    folder = _private_folder()
    _remove_unheld(folder)
    path = os.path.join(folder, _identity(file))
    try:
        holder = _held(path, "rb")
    except FileNotFoundError:
        holder = _copy(file, path)
    try:
        # A mapping would keep the lock of its own descriptor until after the clean-up.
        with open(path, "rb") as snapshot:
            mapped = map_file(snapshot)
    except OSError:
        _let_go(holder, folder)
        raise
    weakref.finalize(mapped, _let_go, holder, folder)
    return mapped


def _private_folder() -> str:
    import tempfile

    if os.name != "posix":
        raise OSError("snapshots need POSIX locks")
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


def _held(path: str, mode: str) -> BinaryIO:
    import fcntl

    with ExitStack() as on_failure:
        holder = on_failure.enter_context(open(path, mode))
        fcntl.flock(holder, fcntl.LOCK_SH)
        on_failure.pop_all()
    return cast(BinaryIO, holder)


def _copy(file: BinaryIO, path: str) -> BinaryIO:
    """Of workers that start together, the first to finish its copy gives it to the others."""
    from shutil import copyfileobj

    draft = f"{path}.{os.urandom(6).hex()}"
    try:
        with _held(draft, "xb") as holder:
            copyfileobj(file, holder, _COPY_BYTES)
            holder.flush()
            with suppress(FileExistsError):
                os.link(draft, path)
            return _held(path, "rb")
    finally:
        with suppress(FileNotFoundError):
            os.unlink(draft)


def _let_go(holder: BinaryIO, folder: str) -> None:
    holder.close()
    with suppress(OSError):
        _remove_unheld(folder)


def _remove_unheld(folder: str) -> None:
    """This also clears up after a process that was killed."""
    import fcntl

    for name in os.listdir(folder):
        path = os.path.join(folder, name)
        with suppress(OSError), open(path, "rb") as snapshot:
            fcntl.flock(snapshot, fcntl.LOCK_EX | fcntl.LOCK_NB)
            os.unlink(path)
