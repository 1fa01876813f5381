"""The one table of formats: how each is recognised, and how it is read."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from spacy_ws.corpora.entries import Item
from spacy_ws.corpora.formats import (
    analyser_lists,
    by_line,
    by_word,
    conllu,
    foreign,
    input_method_lists,
    json_lists,
    mecab,
    spaced_lists,
    table_lists,
)
from spacy_ws.corpora.formats.by_line import each_line
from spacy_ws.corpora.formats.list_file import ListFile
from spacy_ws.corpora.formats.sample import Sample
from spacy_ws.corpora.sentence import Sentence
from spacy_ws.io.errors import InputError
from spacy_ws.io.progress import logger

CORPUS, WORD_LIST = "corpus", "word list"
_EITHER = (CORPUS, WORD_LIST)


class Format(NamedTuple):
    title: str  # for messages
    recognise: Callable[[Sample], object]
    # Where a file is tested for it. If it has no reader for that use, the file is refused.
    uses: tuple[str, ...]
    name: str = ""  # for --corpus-format
    suffixes: tuple[str, ...] = ()  # a corpus with one of these is not tested
    read_corpus: Callable[[Iterable[str], str], Iterator[Sentence]] | None = None
    read_list: Callable[[ListFile], Iterator[Item]] | None = None
    columns: tuple[str, ...] = ()  # that `load_corpus` gives beyond text and words
    advice: str = ""  # in a refusal


def _corpus(
    name: str,
    title: str,
    recognise: Callable[[Sample], object],
    read: Callable[[Iterable[str], str], Iterator[Sentence]] | None,
    suffixes: str = "",
    columns: str = "tags",
    uses: tuple[str, ...] = _EITHER,
) -> Format:
    return Format(
        title, recognise, uses, name, tuple(suffixes.split()), read, None, tuple(columns.split())
    )


def _list(
    title: str,
    recognise: Callable[[Sample], object],
    read: Callable[[ListFile], Iterator[Item]],
    uses: tuple[str, ...] = _EITHER,
) -> Format:
    return Format(title, recognise, uses, read_list=read, advice="give it as --dict or --counts")


def _other(
    title: str, recognise: Callable[[Sample], object], advice: str, uses: tuple[str, ...] = _EITHER
) -> Format:
    return Format(title, recognise, uses, advice=advice)


def _never(sample: Sample) -> bool:
    return False


_AS_CORPUS, _AS_LIST = (CORPUS,), (WORD_LIST,)
_EXTRACT = "extract its text first"
_ONE_COLUMN = "save only the column of sentences"
PLAIN_WORDS = _corpus("words", "plain words", _never, each_line(by_line.parse_words), columns="")
PLAIN_LIST = _list("a plain word list", _never, spaced_lists.read_spaced)

# The first that recognises a file has it, so the surest signs come first.
FORMATS = (
    PLAIN_WORDS,
    _corpus("raw", "raw text", _never, each_line(by_line.parse_raw), columns=""),
    _corpus("spacy", "a spaCy DocBin", _never, None, ".spacy"),  # it is not text
    _list("a Rime dictionary", input_method_lists.is_rime, input_method_lists.read_rime),
    _corpus(
        "jsonl",
        "JSON Lines",
        by_line.is_json_lines,
        each_line(by_line.parse_jsonl),
        ".jsonl",
        "tags unknown",
    )._replace(read_list=json_lists.read_json_lines_list),
    _corpus("json", "JSON", by_line.is_json, by_line.read_json, columns="tags unknown")._replace(
        read_list=json_lists.read_json_list
    ),
    _other("XML or HTML", foreign.is_markup, _EXTRACT),
    _other("a Markdown code block", foreign.is_fenced, "remove its lines of ```", _AS_LIST),
    _other("JSON with comments", foreign.is_commented_json, "remove the comments"),
    _other("YAML", foreign.is_yaml, _EXTRACT),
    _other("RTF", lambda sample: sample.first.startswith("{\\rtf"), "save it as text"),
    _other("subtitles", foreign.is_subtitles, _EXTRACT),
    _other("bracketed trees", foreign.is_trees, "extract their words first"),
    _other(
        "Python lists",
        lambda sample: sample.most(r"[\[(]u?'.*'[\])],?"),
        "write them with json.dumps",
    ),
    _other("a Markdown table", foreign.is_markdown_table, "save it as CSV"),
    _other(
        "a Shogi record", foreign.is_shogi, "name it *.kif or *.csa, for `ground` or `load_shogi`"
    ),
    _corpus("conllu", "CoNLL-U", conllu.is_conllu, conllu.read_conllu, ".conllu"),
    _corpus("knp", "KNP or JUMAN", by_word.is_knp, by_word.read_knp, ".knp"),
    _corpus("mecab", "MeCab's output", mecab.is_mecab_output, mecab.read_mecab, ".mecab"),
    _corpus("", "Janome's output", mecab.lacks_only_eos, mecab.read_mecab, uses=_AS_CORPUS),
    _other(
        "character-per-line labels for named entities",
        by_word.is_of_entities,
        "they do not mark the other words",
    ),
    _corpus("bmes", "character-per-line labels", by_word.is_by_character, by_word.read_characters),
    _list("CC-CEDICT", lambda sample: sample.most(spaced_lists.CEDICT), spaced_lists.read_cedict),
    _list("a Sudachi dictionary", analyser_lists.is_sudachi, analyser_lists.read_sudachi),
    _list("a MeCab dictionary", analyser_lists.is_mecab, analyser_lists.read_mecab_list),
    _list("a Kuromoji dictionary", analyser_lists.is_kuromoji, analyser_lists.read_kuromoji),
    _list("a Janome dictionary", analyser_lists.is_janome, analyser_lists.read_janome),
    _list(
        "an input method's list, with the word in column 2",
        input_method_lists.is_reading_first,
        input_method_lists.read_reading_first,
        _AS_LIST,
    ),
    _list("a KyTea dictionary", analyser_lists.is_kytea, analyser_lists.read_kytea_list, _AS_LIST),
    _other(
        "words with labels for named entities",
        by_word.has_entity_labels,
        "keep only the names, one on each line",
        _AS_LIST,
    ),
    _other(
        "word/tag/reading",
        by_line.has_three_fields,
        "use --corpus-format kytea if the third field is a reading",
        _AS_CORPUS,
    ),
    _corpus("kytea", "KyTea's word/tag/reading", _never, each_line(by_line.parse_kytea), ".kytea"),
    _corpus("pos", "word/TAG", by_line.is_pos, each_line(by_line.parse_pos), ".pos"),
    _corpus("underscore", "word_TAG", by_line.is_underscored, each_line(by_line.parse_underscored)),
    _corpus(
        "slash",
        "words that end in /",
        by_line.is_slash_ended,
        each_line(by_line.parse_slash_ended),
        columns="",
    ),
    _other("words separated by /", foreign.is_slashed, "separate them by spaces", _AS_CORPUS),
    _corpus(
        "part",
        "partial annotation",
        by_line.is_partial,
        each_line(by_line.parse_partial),
        ".part",
        "unknown",
        _AS_CORPUS,
    ),
    _corpus(
        "pipe",
        "words separated by |",
        by_line.is_piped,
        each_line(by_line.parse_pipe),
        "",
        "",
        _AS_CORPUS,
    ),
    _other(
        "a list of words and counts", foreign.is_counts, "give it as --counts or --dict", _AS_CORPUS
    ),
    _corpus(
        "lines", "one word a line", by_word.is_by_word, by_word.read_words_by_line, uses=_AS_CORPUS
    ),
    _other("a table whose rows are numbered", foreign.is_numbered, _ONE_COLUMN, _AS_CORPUS),
    _other("a table", foreign.is_table, _ONE_COLUMN, _AS_CORPUS),
    _other(
        "words with a sign between them",
        foreign.has_sign_on_each_word,
        "separate them by spaces alone",
        _AS_CORPUS,
    ),
    _other(
        "a list of words and tags",
        foreign.is_tagged_words,
        "give it as --dict, or end each sentence with a blank line",
        _AS_CORPUS,
    ),
    _other("a corpus of sentences", foreign.is_prose, "put one word on each line", _AS_LIST),
    _list("a HanLP dictionary", spaced_lists.is_hanlp, spaced_lists.read_spaced, _AS_LIST),
    _list(
        "CSV",
        lambda sample: table_lists.has_padded_cells(sample) and spaced_lists.is_jieba(sample),
        table_lists.read_csv,
        _AS_LIST,
    ),
    _list("an LTP lexicon", spaced_lists.is_ltp, spaced_lists.read_spaced, _AS_LIST),
    _list("a jieba dictionary", spaced_lists.is_jieba, spaced_lists.read_spaced, _AS_LIST),
    _list(
        "counts before words",
        spaced_lists.has_counts_first,
        spaced_lists.read_counts_first,
        _AS_LIST,
    ),
    _list("TSV", table_lists.is_tsv, table_lists.read_tsv, _AS_LIST),
    _list("CSV", table_lists.is_csv, table_lists.read_csv, _AS_LIST),
)
CORPUS_FORMATS = {one.name: one for one in FORMATS if one.name}
BY_SUFFIX = {suffix: one for one in FORMATS for suffix in one.suffixes}


def recognise(sample: Sample, use: str) -> Format:
    plain = PLAIN_WORDS if use == CORPUS else PLAIN_LIST
    return next((one for one in FORMATS if use in one.uses and one.recognise(sample)), plain)


def refusal(name: str, found: Format, use: str, sample: Sample) -> InputError:
    advice = found.advice or "a word list has one word on each line"
    way_out = " (or use --corpus-format words or raw, if that is its text)" * (use == CORPUS)
    start = re.sub(r"\s+", " ", sample.first)[:30]
    return InputError(
        f"{name}: looks like {found.title}, as in {start!r}, and not like a {use}; "
        f"{advice}{way_out}"
    )


def announce(read: Sequence[tuple[str, Format, int]], unit: str) -> None:
    """From the name, format and size of each file. Many files of one format take one line."""
    files, sizes = Counter(found.title for _, found, _ in read), Counter[str]()
    for _, found, size in read:
        sizes[found.title] += size
    for name, found, _ in read:
        if (
            found not in (PLAIN_WORDS, PLAIN_LIST)
            and found.name != "raw"
            and (count := files.pop(found.title, 0))
        ):
            more = f" and {count - 1:,} more" * (count > 1)
            size = sizes[found.title]
            units = unit if size == 1 else {"entry": "entries"}.get(unit, f"{unit}s")
            logger.info("%s%s: read %s %s as %s", name, more, f"{size:,}", units, found.title)
