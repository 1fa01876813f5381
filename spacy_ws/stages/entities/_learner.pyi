from typing import Any

class ChainLearner:
    def __init__(self, weights: Any, squares: Any, cells: Any, allowed: Any) -> None: ...
    def go_through(
        self, firsts: Any, counts: Any, shares: Any, rate: float, dropout: float
    ) -> None: ...
