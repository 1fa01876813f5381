from spacy_ws.methods.lattice.section import Counts
from spacy_ws.storage.trie import Trie

class CountModel:
    trie: Trie
    def __init__(self, section: Counts) -> None: ...
