from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

from tokenizers import Encoding, Token

COLUMNS: tuple[str, ...]

class Piece:
    text: str
    start: int
    end: int
    added_id: int | None
    origins: list[tuple[int, int]] | None
    def __init__(
        self,
        text: str,
        start: int,
        end: int,
        added_id: int | None = None,
        origins: list[tuple[int, int]] | None = None,
    ) -> None: ...

def number_words(
    words: Iterable[str], row_of: dict[str, int], first_row: int
) -> tuple[list[int], list[str]]: ...

class Frame:
    token_count: int
    def __init__(self, state: Mapping[str, Any], start: int) -> None: ...

class EncodingWriter:
    def row_count(self) -> int: ...
    def learn_words(self, words: list[str], tokenize: Callable[[str], list[Token]]) -> None: ...
    def learn_text(self, encoding: Encoding, delimiter: str) -> None: ...
    def add_token(
        self, number: int, spelling: str, start: int, end: int, word: int | None
    ) -> None: ...
    def add_words(
        self, piece: Piece, words: list[str], rows: Iterator[int], word: int | None
    ) -> None: ...
    def __len__(self) -> int: ...
    def finish(self, frame: Frame) -> Encoding: ...
