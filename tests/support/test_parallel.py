"""Work that is shared between threads."""

import itertools
import threading

import pytest

from spacy_ws.support.errors import InputError
from spacy_ws.support.parallel import map_all, map_in_order

both = pytest.mark.parametrize("mapper", [map_all, map_in_order])


@both
def test_results_keep_the_order_of_tasks_that_end_out_of_order(mapper):
    overtaken = threading.Event()

    def work(task):
        if task == 0:
            assert overtaken.wait(30)
        if task == 2:
            overtaken.set()
        return -task

    assert list(mapper(work, (k for k in range(50)), 2)) == [-k for k in range(50)]


@both
@pytest.mark.parametrize("n_threads", [1, 4])
def test_few_tasks(mapper, n_threads):
    assert list(mapper(str, [], n_threads)) == []
    assert list(mapper(str, [None], n_threads)) == ["None"]


@pytest.mark.parametrize("in_caller", [True, False])
@pytest.mark.parametrize("error", [ValueError, KeyboardInterrupt])
def test_an_error_in_either_thread_ends_endless_work(in_caller, error):
    caller = threading.get_ident()

    def work(task):
        if (threading.get_ident() == caller) == in_caller:
            raise error

    with pytest.raises(error):
        map_all(work, itertools.count(), 2)


@both
def test_an_error_in_making_tasks_is_raised(mapper):
    with pytest.raises(ZeroDivisionError):
        list(mapper(str, (1 / k for k in range(20, -1, -1)), 3))


@both
def test_no_threads(mapper):
    with pytest.raises(InputError, match="at least 1"):
        list(mapper(str, [1], 0))
