from collections.abc import Callable

from spacy.tokens import Doc
from spacy.vocab import Vocab

from spacy_ws.engine.plan import Engine
from spacy_ws.pipeline._tokens import TokenIds
from spacy_ws.pipeline.zones import LastingStrings

class ModelIds:
    def __init__(
        self, morphs: TokenIds | None, tag_ids: list[int], of_space: tuple[int, int]
    ) -> None: ...

class DocMaker:
    def __init__(
        self,
        vocab: Vocab,
        engine: Engine,
        words: TokenIds,
        strings: TokenIds,
        pos_ids: list[int],
        ids_of: Callable[[Engine], ModelIds],
        lasting: LastingStrings,
    ) -> None: ...
    def annotated(self, text: str) -> Doc: ...
