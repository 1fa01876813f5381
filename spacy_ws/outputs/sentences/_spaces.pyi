from collections.abc import Container
from typing import Any

PLACED_CELLS: int
CELL_COUNT: int

def cells_of_spaces(text: str, starts: Container[int]) -> list[tuple[int, list[int]]]: ...

class ThaiSpaces:
    def __init__(self, weights: Any) -> None: ...
