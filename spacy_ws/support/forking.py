"""Processes, for Python code that threads could not run side by side. Only Linux forks safely."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from typing import Any

from spacy_ws.support.errors import SpacyWsError

_inherited: list[Callable[[Any], Any]] = []  # in a worker


@contextmanager
def forked(work: Callable[[Any], Any], count: int) -> Iterator[Callable[[Any], Future[Any]]]:
    """Yield a function that submits a task. Tasks and results are pickled, but `work` is not."""
    try:
        with ProcessPoolExecutor(
            count, multiprocessing.get_context("fork"), _start, (work,)
        ) as pool:
            yield lambda task: pool.submit(_do, task)
    except BrokenProcessPool:
        raise SpacyWsError("a worker was stopped, perhaps for want of memory") from None


def _start(work: Callable[[Any], Any]) -> None:
    _inherited.append(work)
    # The parent hears these too, and it is the one to tidy up. It then ends its workers.
    for number in (signal.SIGINT, signal.SIGHUP):
        signal.signal(number, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    """One that is killed cannot tell its workers, which would keep its output open for ever."""
    parent = multiprocessing.parent_process()
    assert parent
    parent.join()
    os._exit(1)


def _do(task: Any) -> Any:
    return _inherited[0](task)
