from typing import Any

from spacy_ws.engine.plan import Engine, Spelling
from spacy_ws.outputs.terms._index import Indexer
from spacy_ws.outputs.terms._pieces import PieceReader

class Search:
    def __init__(
        self,
        engine: Engine,
        reader: PieceReader,
        indexer: Indexer,
        spellings: tuple[Spelling, Spelling],
        needs_labels: bool,
    ) -> None: ...
    def terms(
        self,
        text: str,
        is_query: bool,
        wanted_pos: int | None = None,
        offsets: bool = False,
        shift: int = 0,
        keeps_all: bool | None = None,
    ) -> list[Any]: ...
