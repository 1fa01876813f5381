"""Threads, for compiled code that releases the GIL."""

import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

from spacy_ws.io.errors import InputError

Task = TypeVar("Task")
Result = TypeVar("Result")


def map_in_order(
    work: Callable[[Task], Result], tasks: Iterable[Task], n_threads: int
) -> Iterator[Result]:
    """Like `map`, with few tasks in flight so that memory stays flat."""
    if n_threads < 1:
        raise InputError(f"n_threads must be at least 1, not {n_threads}")
    if n_threads == 1:
        yield from map(work, tasks)
        return

    from concurrent.futures import Future, ThreadPoolExecutor

    with ThreadPoolExecutor(n_threads) as pool:
        pending: deque[Future[Result]] = deque()
        for task in tasks:
            pending.append(pool.submit(work, task))
            if len(pending) > 2 * n_threads:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()


def interruptible(work: Callable[[], Result]) -> Result:
    """Run a long native call on the side, so that Ctrl-C need not wait for it."""
    from concurrent.futures import Future

    outcome: Future[Result] = Future()

    def run() -> None:
        try:
            outcome.set_result(work())
        except BaseException as error:
            outcome.set_exception(error)

    thread = threading.Thread(target=run, daemon=True)
    thread.start()
    while thread.is_alive():
        thread.join(0.1)
    return outcome.result()
