"""The command's dealings with its process: standard output, and signals."""

import errno
import io
import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, redirect_stdout
from typing import NoReturn

_IS_WINDOWS = sys.platform == "win32"
_ENDING_SIGNALS = [
    getattr(signal, name) for name in ("SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name)
]


@contextmanager
def whole_output() -> Iterator[None]:
    """Standard output is UTF-8, and a write that is cut short raises an error."""
    with ExitStack() as stack:
        if isinstance(getattr(sys.stdout, "buffer", None), io.RawIOBase):
            # Under PYTHONUNBUFFERED, Python takes a partial write for a whole one.
            buffered = stack.enter_context(
                open(sys.stdout.fileno(), "w", buffering=1, encoding="utf-8", closefd=False)
            )
            stack.enter_context(redirect_stdout(buffered))
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")
        yield


def is_closed_pipe(error: OSError) -> bool:
    """As when `head` has read enough. Windows calls that an invalid argument."""
    is_unnamed = _IS_WINDOWS and error.errno == errno.EINVAL and error.filename is None
    return isinstance(error, BrokenPipeError) or (is_unnamed and not os.path.isfile(1))


def drop_unwritable_output() -> None:
    """Python would complain of it again, when it flushes at exit."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


@contextmanager
def ending_tidily() -> Iterator[None]:
    """A signal to end unwinds the stack, as Ctrl-C does, so that no temporary file is left."""

    def end(number: int, frame: object) -> NoReturn:
        signal.signal(number, signal.SIG_DFL)  # a second one ends it at once
        sys.exit(128 + number)

    with ExitStack() as stack:
        for number in _ENDING_SIGNALS:
            is_ours = threading.current_thread() is threading.main_thread()
            if is_ours and signal.getsignal(number) == signal.SIG_DFL:  # nohup ignores SIGHUP
                stack.callback(signal.signal, number, signal.signal(number, end))
        yield
