"""Word lists with pinyin or Jyutping after each word, and no tab or comma between."""

import re
from collections.abc import Iterator

from spacy_ws.files.recognition.sample import Sample
from spacy_ws.files.word_lists.columns import SYLLABLE, is_romanised
from spacy_ws.files.word_lists.entries import Item, WordEntry
from spacy_ws.files.word_lists.list_file import ListFile

# pypinyin has a colon after the word, and may have a comment at the end.
_LINE = re.compile(
    r"(?P<word>[^\s:：]+)(?:[:：] *| +)(?P<reading>[^\W\d_\u0250-\U0010ffff][^\t#]*?)"
    r"(?: +(?P<count>\d+))?(?: +#.*)?"
)


def _is_entry(line: str) -> bool:
    found = _LINE.fullmatch(line[:600])
    if not found or found["word"].isascii():
        return False
    syllables = found["reading"].split()
    has_one_each = len(syllables) == len(found["word"])
    is_toneless = len(syllables) > 1 and all(re.fullmatch(SYLLABLE, one) for one in syllables)
    # One syllable after several characters is a model's name, as in 小米 mix4.
    is_whole = has_one_each or len(found["reading"]) > 2 * len(found["word"])
    return (is_whole and is_romanised(found["reading"])) or (has_one_each and is_toneless)


def has_romanised_readings(sample: Sample) -> bool:
    return sample.most(_is_entry)


def read_romanised(file: ListFile) -> Iterator[Item]:
    for number, line in file.numbered():
        if found := _LINE.fullmatch(line[:600]):
            count = file.count(found["count"] or "", number)
            yield WordEntry(found["word"], count, reading=found["reading"])
        else:
            yield WordEntry(line)
