"""Reads spaCy's own documents as sentences."""

from collections.abc import Iterator

from spacy.tokens import Doc, DocBin
from spacy.vocab import Vocab

from spacy_ws.files.corpora.sentence import Sentence
from spacy_ws.files.sources import Source
from spacy_ws.support.errors import InputError


def doc_sentence(doc: Doc) -> Sentence:
    words = [token.text for token in doc]
    columns = {
        "tags": [token.tag_ for token in doc],
        "pos": [token.pos_ for token in doc],
        "lemmas": [token.lemma_ for token in doc],
        "readings": [",".join(token.morph.get("Reading", [])) for token in doc],
    }
    # A Doc made from words alone pretends that a space follows each, which would give away
    # every boundary.
    all_spaced = all(token.whitespace_ for token in doc)
    return Sentence.from_words(words, None if all_spaced else doc.text, **columns)


def read_docs(source: Source) -> list[Doc]:
    with source.open() as stream:
        data = stream.read()
    try:
        return list(DocBin().from_bytes(data).get_docs(Vocab()))
    except Exception as error:  # msgpack, zlib and numpy each fail in their own way
        raise InputError(f"{source.name}: not a spaCy DocBin file, or damaged") from error


def read_doc_bin(source: Source) -> Iterator[Sentence]:
    for number, doc in enumerate(read_docs(source), 1):
        yield doc_sentence(doc)._replace(place=f"{source.name}, document {number}")
