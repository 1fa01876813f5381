"""Processes, for Python code that threads could not run side by side. Only Linux forks safely.

Each has a pipe of its own, which ends as soon as either side does. `ProcessPoolExecutor` shares
one, and waits for ever if a worker is killed as it writes. It also needs semaphores, which some
containers lack.
"""

import multiprocessing
import pickle
import signal
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from multiprocessing.connection import Connection
from queue import SimpleQueue
from typing import Any

from spacy_ws.support.errors import SpacyWsError


@contextmanager
def forked(work: Callable[[Any], Any], count: int) -> Iterator[Callable[[Any], Any]]:
    """Yield a stand-in for `work` that runs it in an idle worker. `count` threads may call it."""
    context, idle = multiprocessing.get_context("fork"), SimpleQueue[Connection]()
    our_ends: list[Connection] = []

    def call(task: Any) -> Any:
        try:
            message = pickle.dumps(task)
        except RecursionError:  # as for JSON that is nested very deeply
            return work(task)
        pipe = idle.get()
        try:
            pipe.send_bytes(message)
            result, error = pipe.recv()
        except (EOFError, OSError):
            raise SpacyWsError("a worker was stopped, perhaps for want of memory") from None
        finally:
            idle.put(pipe)
        if error:
            raise error
        return result

    with ExitStack() as stack:
        for _ in range(count):
            ours, theirs = context.Pipe()
            our_ends.append(ours)
            worker = context.Process(target=_serve, args=(work, theirs, our_ends), daemon=True)
            with theirs:
                worker.start()
            stack.callback(worker.join)
            stack.callback(worker.kill)
            idle.put(ours)
        yield call


def _serve(work: Callable[[Any], Any], pipe: Connection, parents_ends: list[Connection]) -> None:
    # The parent hears these too, and it is the one to tidy up.
    for number in (signal.SIGINT, signal.SIGHUP):
        signal.signal(number, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    for end in parents_ends:
        end.close()
    with suppress(EOFError, OSError):  # the parent has gone
        while True:
            task = pipe.recv()
            try:
                pipe.send((work(task), None))
            except Exception as error:
                pipe.send((None, error))
