"""The table of the formats of word lists: how each is recognised, and how it is read."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from spacy_ws.files.json_values import is_json, is_json_lines
from spacy_ws.files.recognition import corpus_signs
from spacy_ws.files.recognition.foreign import FOREIGN_FORMATS
from spacy_ws.files.recognition.format import Format, never
from spacy_ws.files.recognition.sample import WIDE, Sample
from spacy_ws.files.word_lists import (
    analyser_lists,
    input_method_lists,
    json_lists,
    romanised_lists,
    spaced_lists,
    table_lists,
)
from spacy_ws.files.word_lists.entries import Item
from spacy_ws.files.word_lists.list_file import ListFile

Reader = Callable[[ListFile], Iterator[Item]]


@dataclass(frozen=True, kw_only=True)
class ListFormat(Format):
    read: Reader


def _list(title: str, recognise: Callable[[Sample], object], read: Reader) -> ListFormat:
    return ListFormat(title, recognise, "give it as --dict or --counts", read=read)


def _refused(*corpora: Format) -> list[Format]:
    advice = "a word list has one word on each line"
    return [replace(one, advice=one.advice or advice) for one in corpora]


def _is_prose(sample: Sample) -> bool:
    """Sentences, segmented or not."""
    return sample.most(rf"({WIDE}\S*\s+){{5}}.*|.{{30,}}[。！？」]", 0.7) and not sample.most(
        ".*[\t,].*"
    )


def _is_padded_csv(sample: Sample) -> bool:
    return table_lists.has_padded_cells(sample) and spaced_lists.is_jieba(sample)


PLAIN_LIST = _list("a plain word list", never, spaced_lists.read_spaced)
# These have signs so sure that the readers of corpora refuse them too.
RIME = _list("a Rime dictionary", input_method_lists.is_rime, input_method_lists.read_rime)
DICTIONARIES = (
    _list("CC-CEDICT", lambda sample: sample.most(spaced_lists.CEDICT), spaced_lists.read_cedict),
    _list("a Sudachi dictionary", analyser_lists.is_sudachi, analyser_lists.read_sudachi),
    _list("a MeCab dictionary", analyser_lists.is_mecab, analyser_lists.read_mecab_list),
    _list("a Kuromoji dictionary", analyser_lists.is_kuromoji, analyser_lists.read_kuromoji),
    _list("a Janome dictionary", analyser_lists.is_janome, analyser_lists.read_janome),
)

# The first that recognises a file has it, so the surest signs come first.
LIST_FORMATS = (
    RIME,
    _list("JSON Lines", is_json_lines, json_lists.read_json_lines_list),
    _list("JSON", is_json, json_lists.read_json_list),
    Format(
        "a Markdown code block",
        lambda sample: re.fullmatch(r"```\w*", sample.first),
        "remove its lines of ```",
    ),
    *FOREIGN_FORMATS,
    *_refused(corpus_signs.CONLLU, corpus_signs.KNP, corpus_signs.MECAB_OUTPUT),
    *_refused(corpus_signs.ENTITY_CHARACTERS, corpus_signs.CHARACTERS),
    *DICTIONARIES,
    _list(
        "an input method's list, with the word in column 2",
        input_method_lists.is_reading_first,
        input_method_lists.read_reading_first,
    ),
    _list("a KyTea dictionary", analyser_lists.is_kytea, analyser_lists.read_kytea_list),
    Format(
        "words with labels for named entities",
        corpus_signs.has_entity_labels,
        "keep only the names, one on each line",
    ),
    *_refused(corpus_signs.SLASH_TAGGED, corpus_signs.UNDERSCORE_TAGGED, corpus_signs.SLASH_ENDED),
    _list(
        "words with pinyin or Jyutping",
        romanised_lists.has_romanised_readings,
        romanised_lists.read_romanised,
    ),
    Format("a corpus of sentences", _is_prose, "put one word on each line"),
    _list("a HanLP dictionary", spaced_lists.is_hanlp, spaced_lists.read_spaced),
    _list("CSV", _is_padded_csv, table_lists.read_csv),
    _list("an LTP lexicon", spaced_lists.is_ltp, spaced_lists.read_spaced),
    _list("a jieba dictionary", spaced_lists.is_jieba, spaced_lists.read_spaced),
    _list("counts before words", spaced_lists.has_counts_first, spaced_lists.read_counts_first),
    _list("TSV", table_lists.is_tsv, table_lists.read_tsv),
    _list("CSV", table_lists.is_csv, table_lists.read_csv),
)
