"""The section that holds a lexicon. Plain segmenting does not open it."""

import json
from functools import cached_property
from typing import TYPE_CHECKING

from spacy_ws.storage.section import Array, Section, TrieTables, table, trie_field
from spacy_ws.support.errors import ModelError

if TYPE_CHECKING:
    from spacy_ws.stages.lexicon._lexicon import Lexicon


class WordTable(Section):
    """A word's value in the trie is its first entry, and its entries end at one marked last.

    An entry has a tag, and three offsets of edits, where 0 is none. An edit is a count and a
    length, packed into one item, and then that many characters. The lemma is the word less `count`
    characters, and then the edit's; the norm comes from the lemma in the same way. The reading is
    the edit's characters, and then the word's last `count` in Katakana. So words share edits:

                  tag              lemma    norm      reading
        走っ      動詞-一般        1, る    none      1, ハシ
        走り      動詞-一般        1, る    none      1, ハシ
                  名詞-普通名詞    none     none      1, ハシ   last
        いっ      動詞-非自立可能  1, く    2, 行く   none

    An entry's marks also hold its prior, which is a band of how rare a word list thought it. A
    first entry holds the word's evidence, a hash of what lists with other tags said of it, and
    whether the word is open to tags that it has no entry for. An entry with tag 0 serves those.

    `names` is a JSON list of the tags, from "" for 0. `pos` has the usual part of speech of each.
    """

    format_version = 2
    survives_training = True

    trie: TrieTables = trie_field()
    entries: Array = table("I")
    edits: Array = table("I")
    names: Array = table("B")
    pos: Array = table("B")

    @cached_property
    def tag_names(self) -> list[str]:
        from spacy_ws.engine.fields import POS_NAMES

        try:
            names = json.loads(bytes(self.names))
        except (ValueError, RecursionError):
            names = None
        if not isinstance(names, list) or not all(isinstance(name, str) for name in names):
            raise ModelError("its list of tags is malformed")
        if not 0 < len(names) == len(self.pos) or max(self.pos) >= len(POS_NAMES):
            raise ModelError("its tags and their parts of speech disagree")
        return names

    @cached_property
    def reader(self) -> "Lexicon":
        from spacy_ws.stages.lexicon._lexicon import Lexicon

        return Lexicon(self, len(self.tag_names))


class LexiconSection(WordTable):
    prefix = "lexicon"
