from spacy_ws.methods.lattice._counts import CountModel
from spacy_ws.methods.lattice.section import LatticeSection
from spacy_ws.methods.lattice.transliteration._search import Transliterator

class Templates:
    def __init__(
        self,
        section: LatticeSection,
        source: CountModel | None,
        transliterator: Transliterator | None,
    ) -> None: ...
