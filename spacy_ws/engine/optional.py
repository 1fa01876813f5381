"""Declares, on the base class, the methods that only some segmenters have."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])


def only_in(method: str) -> Callable[[Function], Function]:
    """Editors and `help` see the function. A segmenter that does not override it lacks it.

    So programs can go on asking `hasattr(segmenter, "nbest")`.
    """

    def declare(function: Function) -> Function:
        return cast(Function, _Declared(function, method))

    return declare


class _Declared:
    def __init__(self, function: Callable[..., Any], method: str) -> None:
        self._function, self._method = function, method

    def __get__(self, segmenter: object, owner: type | None = None) -> Callable[..., Any]:
        if segmenter is None:
            return self._function
        name = self._function.__name__
        raise AttributeError(f"{segmenter!r} has no {name}; only {self._method} models have")
