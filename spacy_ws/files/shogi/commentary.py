"""Turns game records into rows of a position and a sentence about it."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from spacy_ws.files.corpora.corpus import Corpus
from spacy_ws.files.corpora.formats.by_line import parse_raw, parse_words
from spacy_ws.files.corpora.sentence import Sentence
from spacy_ws.files.lines import Decoding, read_lines
from spacy_ws.files.shogi.csa import read_csa
from spacy_ws.files.shogi.jkf import read_jkf
from spacy_ws.files.shogi.kif import read_kif
from spacy_ws.files.shogi.position import Comment
from spacy_ws.files.sources import Source
from spacy_ws.support.errors import InputError
from spacy_ws.support.progress import logger

_READERS = {
    **dict.fromkeys((".kif", ".kifu", ".ki2", ".ki2u"), read_kif),
    **dict.fromkeys((".jkf", ".json"), read_jkf),
    ".csa": read_csa,
}
RECORD_SUFFIXES = tuple(_READERS)
LABEL_SUFFIX = ".iob2"
_SENTENCE = re.compile(r"[^。！？]*[。！？]+[」』）)\s]*|[^。！？]+")


def shogi_rows(
    sources: Sequence[Source], encoding: str | None = None, segmented: bool = False
) -> Iterator[dict[str, Any]]:
    """Rows from records, from records with stand-off labels of the same name, or, where there
    is no record, from a corpus of segmented commentary.

    With `segmented`, spaces in a record's comments separate words.
    """
    decoding = Decoding(encoding, "ja")
    labels = {_stem(source): source for source in sources if source.suffix == LABEL_SUFFIX}
    records = [source for source in sources if source.suffix in RECORD_SUFFIXES]
    if not records and not labels:
        for source in sources:
            yield from (_row(source, None, s) for s in Corpus(source, None, decoding))
        return
    if labels and not labels.keys() & map(_stem, records):
        example = next(iter(labels))
        raise InputError(f"{labels[example].name}: labels need their record, such as {example}.kif")
    for source in sources:
        if source.suffix not in (*RECORD_SUFFIXES, LABEL_SUFFIX):
            logger.warning("%s: skipped, as it is not named like a game record", source.name)
    for stem in sorted(labels.keys() - map(_stem, records)):
        logger.warning("%s: skipped, as there is no %s.kif", labels[stem].name, stem)

    parse = parse_words if segmented else parse_raw
    for source in records:
        comments = list(_READERS[source.suffix](read_lines(source, decoding), source.name))
        if _stem(source) in labels:
            labelled = _apply_labels(comments, labels[_stem(source)], source.name)
            yield from (_row(source, comment, sentence) for comment, sentence in labelled)
            continue
        for comment in comments:
            sentences = filter(None, map(str.strip, _SENTENCE.findall(comment.text)))
            yield from (_row(source, comment, parse(text)) for text in sentences)


def _stem(source: Source) -> str:
    return source.path.name[: source.path.name.lower().rfind(source.suffix)]


def _row(source: Source, comment: Comment | None, sentence: Sentence) -> dict[str, Any]:
    return {
        "file": source.path.name,
        "sfen": comment and comment.position.sfen,
        "last_move": comment and comment.position.last_move,
        "main_line": comment and comment.main_line,
        "text": sentence.text,
        "words": list(sentence.words) or None,
        "tags": sentence.tags and list(sentence.tags),
    }


def _apply_labels(
    comments: list[Comment], labels: Source, record: str
) -> Iterator[tuple[Comment, Sentence]]:
    """Line N has a field for each non-space character of comment N; `None` continues a word."""
    lines = list(read_lines(labels, Decoding()))
    for number in range(1, max(len(lines), len(comments)) + 1):
        fields = lines[number - 1].split() if number <= len(lines) else []
        text = comments[number - 1].text if number <= len(comments) else ""
        characters = "".join(text.split())
        if len(fields) != len(characters) or fields[-1:] == ["None"]:
            raise InputError(
                f"{labels.name}, line {number}: its {len(fields)} labels do not fit the "
                f"{len(characters)} characters of comment {number} in {record}"
            )
        ends = [at for at, field in enumerate(fields, 1) if field != "None"]
        words = [characters[start:end] for start, end in zip([0, *ends], ends, strict=False)]
        if words:
            tags = [fields[end - 1] for end in ends]
            yield comments[number - 1], Sentence.from_words(words, tags=tags)
