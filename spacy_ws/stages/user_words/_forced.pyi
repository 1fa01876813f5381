from spacy_ws.engine._stages import Stage
from spacy_ws.stages.user_words.section import WordsSection
from spacy_ws.storage._trie import Trie

class Patterns:
    trie: Trie
    def __init__(self, section: WordsSection) -> None: ...

class UserWords(Stage):
    def __init__(self, section: WordsSection) -> None: ...
