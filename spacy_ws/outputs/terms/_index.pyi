from spacy_ws.engine.plan import Kernel
from spacy_ws.outputs.terms._remembered import Remembered

class Indexer:
    def __init__(
        self,
        kernel: Kernel,
        terms_alone: Remembered,
        plain_terms: Remembered | None,
        in_other_kana: Remembered | None,
        has_all_pairs: bool,
        foreign_stops: frozenset[str],
    ) -> None: ...
