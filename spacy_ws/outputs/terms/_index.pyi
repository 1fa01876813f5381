from collections.abc import Callable, Iterable

from spacy_ws.engine.plan import Kernel

class Indexer:
    def __init__(
        self,
        kernel: Kernel,
        terms_alone: Callable[[str], Iterable[str]],
        plain_terms: Callable[[str], Iterable[str]] | None,
        in_other_kana: Callable[[str], Iterable[str]] | None,
        has_all_pairs: bool,
        foreign_stops: frozenset[str],
    ) -> None: ...
