from typing import Any

LEFT_OUT: int
RESTING: int
ACTIVE: int
RUN: int

class Descent:
    def __init__(
        self,
        examples: Any,
        weights: Any,
        duals: Any,
        states: Any,
        is_allowed: Any,
        c: float,
        is_logistic: bool,
    ) -> None: ...
    def sweep(self, runs: Any, is_full: bool) -> float: ...
    def scores(self, places: Any) -> bytearray: ...
