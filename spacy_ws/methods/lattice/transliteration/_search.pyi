from spacy_ws.methods.lattice._counts import CountModel
from spacy_ws.methods.lattice.transliteration.section import TransliterationSection

def syllable_keys(source: str) -> list[int]: ...

class Transliterator:
    cache_limit: int
    cache_size: int
    def __init__(self, section: TransliterationSection, english: CountModel) -> None: ...
    def guess(self, source: str, count: int, beam_width: int = ...) -> list[tuple[int, float]]: ...
