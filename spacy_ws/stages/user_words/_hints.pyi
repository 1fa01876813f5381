from spacy_ws.engine._stages import Reviewer
from spacy_ws.stages.user_words.section import HintsSection
from spacy_ws.storage._trie import Trie

class Hints(Reviewer):
    trie: Trie
    def __init__(self, section: HintsSection) -> None: ...
