"""Threads, for compiled code that releases the GIL."""

import os
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from typing import TypeVar

from spacy_ws.support.errors import InputError

Task = TypeVar("Task")
Result = TypeVar("Result")


def _check(n_threads: int) -> None:
    if n_threads < 1:
        raise InputError(f"n_threads must be at least 1, not {n_threads}")


def map_all(work: Callable[[Task], Result], tasks: Iterable[Task], n_threads: int) -> list[Result]:
    """Like `list(map(...))`. Each thread, the caller's too, takes its next task itself.

    That is about a tenth faster than `map_in_order`, whose caller must wake for every result.
    """
    _check(n_threads)
    if n_threads == 1:
        return list(map(work, tasks))

    from concurrent.futures import ThreadPoolExecutor

    numbered, lock, stopped = enumerate(tasks), threading.Lock(), threading.Event()
    results: dict[int, Result] = {}

    def take() -> tuple[int, Task] | None:
        with lock:
            return None if stopped.is_set() else next(numbered, None)

    def drain() -> None:
        try:
            for number, task in iter(take, None):
                results[number] = work(task)
        finally:  # after an error or Ctrl-C, the others start no more tasks
            stopped.set()

    with ThreadPoolExecutor(n_threads - 1) as pool:
        helpers = [pool.submit(drain) for _ in range(n_threads - 1)]
        drain()
    for helper in helpers:
        helper.result()
    return [results[number] for number in range(len(results))]


def map_in_order(
    work: Callable[[Task], Result], tasks: Iterable[Task], n_threads: int, holds_gil: bool = False
) -> Iterator[Result]:
    """Like `map`, with few tasks in flight so that memory stays flat.

    Work that `holds_gil` goes to processes where it can, so its tasks and results must pickle.
    """
    _check(n_threads)
    if n_threads == 1:
        yield from map(work, tasks)
        return

    from concurrent.futures import Future, ThreadPoolExecutor

    forks = holds_gil and sys.platform == "linux"
    n_threads += forks  # so that no core is idle while a worker waits for its next task
    with ThreadPoolExecutor(n_threads) as pool, ExitStack() as stack:
        if forks:
            from spacy_ws.support.forking import forked

            work = stack.enter_context(forked(work, n_threads))
        pending: deque[Future[Result]] = deque()
        failures: list[Exception] = []
        for task in _until_failure(tasks, failures):
            pending.append(pool.submit(work, task))
            if len(pending) > 2 * n_threads:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
        if failures:
            raise failures[0]


def _until_failure(tasks: Iterable[Task], failures: list[Exception]) -> Iterator[Task]:
    """So that the tasks that were read before an error still give their results."""
    try:
        yield from tasks
    except Exception as error:
        failures.append(error)


def usable_cores() -> int:
    if sys.platform == "linux":
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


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
