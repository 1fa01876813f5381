from collections.abc import Mapping
from typing import Any

from spacy_ws.methods.lattice._counts import CountModel
from spacy_ws.methods.lattice.transliteration._search import Transliterator

class Features:
    def __init__(
        self,
        tables: Mapping[str, Any],
        view_count: int,
        source: CountModel | None,
        transliterator: Transliterator | None,
    ) -> None: ...
