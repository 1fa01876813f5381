from spacy_ws.engine.plan import Engine, Spelling, TermFinder
from spacy_ws.outputs.terms._index import Indexer
from spacy_ws.outputs.terms._pieces import PieceReader

class Search(TermFinder):
    def __init__(
        self,
        engine: Engine,
        reader: PieceReader,
        spellings: tuple[Spelling, Spelling],
        needs_labels: bool,
        has_spellings: bool,
        indexer: Indexer | None,
    ) -> None: ...
