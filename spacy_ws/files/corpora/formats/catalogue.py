"""The table of the formats of corpora: how each is recognised, and how it is read."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from spacy_ws.files.corpora.formats import by_line, by_word, conllu, mecab, mistakes, spans
from spacy_ws.files.corpora.formats.by_line import each_line
from spacy_ws.files.corpora.sentence import Sentence
from spacy_ws.files.json_values import is_json, is_json_lines
from spacy_ws.files.recognition import corpus_signs as signs
from spacy_ws.files.recognition.foreign import FOREIGN_FORMATS
from spacy_ws.files.recognition.format import Format, never
from spacy_ws.files.recognition.table_signs import is_table
from spacy_ws.files.word_lists.catalogue import DICTIONARIES, RIME

Reader = Callable[[Iterable[str], str], Iterator[Sentence]]  # of lines, and the file's name


@dataclass(frozen=True, kw_only=True)
class CorpusFormat(Format):
    name: str  # for --corpus-format
    read: Reader | None  # None if it is not text
    suffix: str  # a corpus with this one is not tested
    columns: tuple[str, ...]  # that `load_corpus` gives beyond text and words


def _corpus(
    name: str, kind: Format, read: Reader | None, suffix: str = "", columns: str = "tags"
) -> CorpusFormat:
    further = tuple(columns.split())
    return CorpusFormat(
        kind.title, kind.recognise, name=name, read=read, suffix=suffix, columns=further
    )


_ONE_COLUMN = "save only the column of sentences"
PLAIN_WORDS = _corpus("words", Format("plain words", never), each_line(by_line.parse_words), "", "")
RAW_TEXT = _corpus("raw", Format("raw text", never), each_line(by_line.parse_raw), "", "")
# Only a model that is adapted looks for this one, as others can use only the text of such a file.
ENTITY_EDGES = _corpus(
    "spans", Format("the edges of entities", never), spans.read_partial_labels, columns="unknown"
)

# The first that recognises a file has it, so the surest signs come first.
FORMATS = (
    PLAIN_WORDS,
    RAW_TEXT,
    ENTITY_EDGES,
    _corpus("spacy", Format("a spaCy DocBin", never), None, ".spacy"),
    RIME,
    _corpus(
        "jsonl",
        Format("JSON Lines", is_json_lines),
        each_line(by_line.parse_jsonl),
        ".jsonl",
        "tags unknown",
    ),
    _corpus("json", Format("JSON", is_json), by_line.read_json, columns="tags unknown"),
    *FOREIGN_FORMATS,
    _corpus("conllu", signs.CONLLU, conllu.read_conllu, ".conllu"),
    _corpus("knp", signs.KNP, by_word.read_knp, ".knp"),
    _corpus("mecab", signs.MECAB_OUTPUT, mecab.read_mecab, ".mecab"),
    _corpus("", Format("Janome's output", mecab.lacks_only_eos), mecab.read_mecab),
    signs.ENTITY_CHARACTERS,
    _corpus("bmes", signs.CHARACTERS, by_word.read_characters),
    *DICTIONARIES,
    Format(
        "word/tag/reading",
        by_line.has_three_fields,
        "use --corpus-format kytea if the third field is a reading",
    ),
    _corpus(
        "kytea", Format("KyTea's word/tag/reading", never), each_line(by_line.parse_kytea), ".kytea"
    ),
    _corpus("pos", signs.SLASH_TAGGED, each_line(by_line.parse_pos), ".pos"),
    _corpus("underscore", signs.UNDERSCORE_TAGGED, each_line(by_line.parse_underscored)),
    _corpus("slash", signs.SLASH_ENDED, each_line(by_line.parse_slash_ended), columns=""),
    Format("words separated by /", mistakes.is_slashed, "separate them by spaces"),
    _corpus(
        "part",
        Format("partial annotation", by_line.is_partial),
        each_line(by_line.parse_partial),
        ".part",
        "unknown",
    ),
    _corpus(
        "pipe",
        Format("words separated by |", by_line.is_piped),
        each_line(by_line.parse_pipe),
        columns="",
    ),
    Format("a list of words and counts", mistakes.is_counts, "give it as --counts or --dict"),
    _corpus("lines", Format("one word a line", by_word.is_by_word), by_word.read_words_by_line),
    Format("a table whose rows are numbered", mistakes.is_numbered, _ONE_COLUMN),
    Format("a table", is_table, _ONE_COLUMN),
    Format(
        "words with a sign between them",
        mistakes.has_sign_on_each_word,
        "separate them by spaces alone",
    ),
    Format(
        "a list of words and tags",
        mistakes.is_tagged_words,
        "give it as --dict, or end each sentence with a blank line",
    ),
)
CORPUS_FORMATS = {one.name: one for one in FORMATS if isinstance(one, CorpusFormat) and one.name}
BY_SUFFIX = {one.suffix: one for one in CORPUS_FORMATS.values() if one.suffix}
