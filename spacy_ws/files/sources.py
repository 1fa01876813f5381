"""Finds the files behind a path, folder, glob, archive or URL, and opens them as bytes.

What a plain file does not need is imported later, so that the command starts quickly.
"""

import glob
import io
import os
import re
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, nullcontext
from functools import partial
from importlib import import_module
from pathlib import Path, PurePosixPath
from typing import Any, NamedTuple, TypeGuard
from urllib.parse import quote, unquote, urlsplit

from spacy_ws.support.errors import InputError
from spacy_ws.support.output import PathLike
from spacy_ws.support.progress import logger

Paths = PathLike | Iterable[PathLike]
_PACKED_TARS = {".tgz": ".gz", ".txz": ".xz", ".tbz": ".bz2", ".tbz2": ".bz2", ".tzst": ".zst"}
_URL_TIMEOUT_SECONDS = 60
# So that a misspelled path is an error, and is not learned from as a text.
_LIKE_A_PATH = re.compile(
    r"[^\n]{1,255}\.(txt|text|jsonl?|[ct]sv|parquet|xlsx|[gx]z|bz2|zstd?|zip|tar|tgz)"
    r"|[!-~]{0,255}([/\\*][!-~]{0,255}|\.[a-z]\w{0,4})",
    re.IGNORECASE | re.ASCII,
)


@contextmanager
def _open_zstd(stream: Any) -> Iterator[Any]:
    zstd = import_module("compression.zstd" if sys.version_info >= (3, 14) else "backports.zstd")
    window = zstd.DecompressionParameter.window_log_max  # large dumps are made with --long
    try:
        with zstd.open(stream, options={window: window.bounds()[1]}) as unpacked:
            yield unpacked
    except zstd.ZstdError as error:
        raise OSError(str(error)) from error


_DECOMPRESSORS: dict[str, Callable[[Any], Any]] = {
    ".gz": lambda stream: import_module("gzip").open(stream),
    ".xz": lambda stream: import_module("lzma").open(stream),
    ".bz2": lambda stream: import_module("bz2").open(stream),
    ".zst": _open_zstd,
    ".zstd": _open_zstd,
}


class Source(NamedTuple):
    name: str  # as shown in messages
    path: PurePosixPath  # its last parts say what kind of file this is
    opener: Callable[[], Any]
    size: int | None = None  # of the bytes that `open` gives, where known
    repeatable: bool = True  # false for a pipe

    @property
    def suffix(self) -> str:
        """The extension in lower case, under any compression."""
        packed = self.path.suffix.lower() in _DECOMPRESSORS
        return (self.path.with_suffix("") if packed else self.path).suffix.lower()

    @contextmanager
    def open(self) -> Iterator[Any]:
        with _reporting_failure(self.name), ExitStack() as stack:
            stream = stack.enter_context(self.opener())
            if decompress := _DECOMPRESSORS.get(self.path.suffix.lower()):
                stream = stack.enter_context(decompress(stream))
            yield stream


def _failures() -> tuple[type[Exception], ...]:
    import lzma
    import zlib
    from http.client import HTTPException

    from spacy_ws.files import archives

    return OSError, EOFError, lzma.LZMAError, zlib.error, HTTPException, *archives.FAILURES


@contextmanager
def _reporting_failure(name: str) -> Iterator[None]:
    try:
        yield
    except _failures() as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"{name}: cannot be read: {reason}") from error


@contextmanager
def peeked(source: Source) -> Iterator[tuple[bytes, Source]]:
    """Its first four bytes, and a source that gives all its bytes once, even those of a pipe."""
    with source.open() as plain:
        stream = plain if hasattr(plain, "peek") else io.BufferedReader(plain)
        path = PurePosixPath(f"opened{source.suffix}")
        yield stream.peek(4)[:4], source._replace(path=path, opener=lambda: nullcontext(stream))


@contextmanager
def seekable(stream: Any) -> Iterator[Any]:
    """For a file whose index is at its end."""
    if stream.seekable():
        yield stream
        return
    import shutil
    import tempfile

    with tempfile.TemporaryFile() as copy:
        shutil.copyfileobj(stream, copy)
        copy.seek(0)
        yield copy


def is_path(item: object) -> bool:
    """Whether an item that could also be a text is meant to name a file."""
    if not isinstance(item, str):
        return isinstance(item, os.PathLike)
    if not re.search(r"\w", item) or "\0" in item:
        return False
    if _LIKE_A_PATH.fullmatch(item) or os.path.exists(os.path.expanduser(item)):
        return True
    return re.fullmatch(r"\S*/\S*\*[^\s/]*", item) is not None and any(glob.iglob(item))


def is_url(path: object) -> TypeGuard[str]:
    return isinstance(path, str) and path.startswith(("http://", "https://"))


def path_in_url(url: str) -> PurePosixPath:
    return PurePosixPath(unquote(urlsplit(url).path))


def as_path_list(paths: Paths) -> list[str]:
    if isinstance(paths, (str, os.PathLike)):
        return [os.fspath(paths)]
    return [os.fspath(path) for path in paths]


def find_sources(paths: Paths) -> list[Source]:
    """Every file that `paths` names, in a fixed order. "-" is standard input."""
    return [source for path in as_path_list(paths) for source in _find(path)]


def total_size(sources: Iterable[Source]) -> int | None:
    sizes = [source.size for source in sources]
    return None if None in sizes else sum(filter(None, sizes))


def _find(path: str) -> list[Source]:
    if path == "-":
        stdin = partial(nullcontext, sys.stdin.buffer)
        return [Source("standard input", PurePosixPath("stdin"), stdin, repeatable=False)]
    if is_url(path):
        return unpacked(Source(path, path_in_url(path), partial(_open_url, path)))
    path = os.path.expanduser(path)
    if os.path.isdir(path):
        shown = list(map(str, _files_under(Path(path), {os.path.realpath(path)})))
        if not shown:
            raise InputError(f"{path}: the folder holds no files")
        return [source for file in shown for source in _find(file)]
    if os.path.exists(path):
        regular = os.path.isfile(path)
        plain = regular and Path(path).suffix.lower() not in _DECOMPRESSORS
        size = os.path.getsize(path) if plain else None
        posix = PurePosixPath(Path(path).as_posix())
        whole_path = os.path.join(os.getcwd(), path)  # as it may be read after a change of folder
        source = Source(path, posix, partial(open, whole_path, "rb"), size, regular)
        return unpacked(source, whole_path if regular else None)
    matches = [m for m in sorted(glob.glob(path, recursive=True)) if os.path.isfile(m)]
    if not matches:
        is_text = not path.isascii() and not re.search(r"[./\\]", path)
        hint = " (a str is a path; in Python, put words or text in a list of lists)" * is_text
        raise InputError(f"{path[:300]}: no such file{hint}")
    return [source for match in matches for source in _find(match)]


def _files_under(folder: Path, roots: set[str]) -> Iterator[Path]:
    """A link to a folder is followed, unless that would give some files twice."""
    with _reporting_failure(str(folder)):
        paths = [path for path in sorted(folder.iterdir()) if not _is_hidden([path.name])]
    for path in paths:
        target = Path(os.path.realpath(path))
        if path.is_file():
            yield path
        elif not path.is_dir():
            logger.warning("%s: skipped, as it is a broken link, a pipe or a device", path)
        elif not path.is_symlink():
            yield from _files_under(path, roots)
        elif any(
            _is_read_from(target, Path(root)) or Path(root).is_relative_to(target) for root in roots
        ):
            logger.warning("%s: skipped, as it leads back to a folder that is being read", path)
        else:
            roots.add(str(target))
            yield from _files_under(path, roots)


def _is_read_from(folder: Path, root: Path) -> bool:
    return folder.is_relative_to(root) and not _is_hidden(folder.relative_to(root).parts)


def _is_hidden(parts: Iterable[str]) -> bool:
    """Excel keeps a file named ~$NAME beside a workbook that is open."""
    litter = ("__MACOSX", "Thumbs.db", "desktop.ini")
    return any(part.startswith((".", "~$")) or part in litter for part in parts)


@contextmanager
def _open_url(url: str) -> Iterator[Any]:
    from urllib.request import urlopen

    with urlopen(quote(url, safe="%/:=&?~#+!$,;'@()*[]"), timeout=_URL_TIMEOUT_SECONDS) as response:
        yield response
        # http.client reports a download that was cut short as a normal end.
        if response.length and not response.read(1):
            raise EOFError("the download ended early")


def unpacked(source: Source, path: str | None = None) -> list[Source]:
    """An archive's members, or else the source itself. `path` is that of a local file."""
    if packing := _PACKED_TARS.get(source.path.suffix.lower()):
        source = source._replace(path=source.path.with_suffix(f".tar{packing}"), size=None)
    if source.suffix not in (".zip", ".tar"):
        return [source]
    from spacy_ws.files.archives import Archive

    archive = Archive(source, source.suffix == ".zip", path)
    try:
        with _reporting_failure(source.name):
            members = sorted(archive.members())
    finally:  # Windows could not remove a bad download that was still open
        archive.release()
    members = [m for m in members if not _is_hidden(set(PurePosixPath(m.name).parts) - {".."})]
    if not members:
        raise InputError(f"{source.name}: the archive holds no files")
    return [
        Source(
            f"{source.name}/{member.name}",
            PurePosixPath(member.name),
            partial(archive.open_member, member.name, member.repeat, member is members[-1]),
            None if PurePosixPath(member.name).suffix.lower() in _DECOMPRESSORS else member.size,
        )
        for member in members
    ]


def _open_member(source: Source, name: str) -> Any:
    """Pickled streams of the first release name this."""
    from spacy_ws.files.archives import Archive

    return Archive(source, is_zip=True).open_member(name)
