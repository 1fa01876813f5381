from typing import Any

class Cutter:
    def pieces(self, text: str, offsets: bool) -> list[Any]: ...
