from spacy_ws.engine._engine import Stage
from spacy_ws.engine.user_words import UserWordsSection
from spacy_ws.tables._trie import Trie

class UserWords(Stage):
    trie: Trie
    def __init__(self, section: UserWordsSection) -> None: ...
