"""The corpus readers that spaCy configs name."""

from collections.abc import Callable, Iterator

from spacy.language import Language
from spacy.training import Example
from spacy.util import registry

from spacy_ws.files.corpora.bakeoff import Bakeoff
from spacy_ws.files.corpora.corpus import Corpus
from spacy_ws.files.lines import Decoding
from spacy_ws.files.shogi.commentary import shogi_rows
from spacy_ws.files.sources import find_sources
from spacy_ws.pipeline.docs import sentence_doc, token_ids
from spacy_ws.support.errors import InputError

ConfigPaths = str | list[str] | None


class Reader:
    """Gives spaCy its Examples, and gives our trainers the corpus behind them."""

    def __init__(
        self,
        path: ConfigPaths,
        open_corpus: Callable[[str | None], Corpus],
        encoding: str | None = None,
    ) -> None:
        self.encoding = encoding
        self.path = path
        self._open_corpus = open_corpus

    def corpus(self, language: str | None) -> Corpus:
        # Checked late, because `spacy assemble` and `debug config` leave some paths unset.
        if not self.path:
            raise InputError("a corpus path is not set; pass both --paths.train and --paths.dev")
        return self._open_corpus(language)

    def __call__(self, nlp: Language) -> Iterator[Example]:
        ids = token_ids(nlp.vocab)
        for sentence in self.corpus(nlp.lang):
            yield Example(nlp.make_doc(sentence.text), sentence_doc(nlp.vocab, ids, sentence))


@registry.readers("spacy_ws.Corpus.v1")
def corpus_reader(
    path: ConfigPaths, corpus_format: str | None = None, encoding: str | None = None
) -> Reader:
    return Reader(
        path, lambda language: Corpus(path, corpus_format, Decoding(encoding, language)), encoding
    )


@registry.readers("spacy_ws.Bakeoff.v1")
def bakeoff_reader(path: str | None, name: str, split: str = "train") -> Reader:
    return Reader(path, lambda language: Bakeoff(str(path), name).corpus(split))


@registry.readers("spacy_ws.Shogi.v1")
def shogi_reader(path: ConfigPaths, segmented: bool = False, encoding: str | None = None) -> Reader:
    return Reader(
        path, lambda _: Corpus(shogi_rows(find_sources(path or ()), encoding, segmented)), encoding
    )
