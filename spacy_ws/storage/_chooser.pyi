from typing import Any

class Chooser:
    width: int
    records: list[tuple[int, list[Any], bytearray]]
    is_recording: bool
    def __init__(self, weights: Any, width: int) -> None: ...
