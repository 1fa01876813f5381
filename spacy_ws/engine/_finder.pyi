from typing import Any

class TermFinder:
    def terms(self, text: str, is_query: bool, pos: int | None, offsets: bool, /) -> list[Any]: ...
