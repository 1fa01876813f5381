"""The corpus readers that spaCy configs name."""

from collections.abc import Callable, Iterator

from spacy.language import Language
from spacy.training import Example
from spacy.util import registry

from spacy_ws.files.corpora.bakeoff import Bakeoff
from spacy_ws.files.corpora.corpus import Corpus
from spacy_ws.files.corpora.formats.spans import Annotated
from spacy_ws.files.lines import Decoding
from spacy_ws.files.shogi.commentary import shogi_rows
from spacy_ws.files.sources import find_sources
from spacy_ws.pipeline.docs import sentence_doc, token_ids
from spacy_ws.pipeline.spans import examples, read_texts, report_cuts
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


class SpansReader(Reader):
    """spaCy reads its Examples anew for each epoch, so the texts are kept."""

    def __init__(self, path: ConfigPaths, encoding: str | None, cut_input: bool) -> None:
        super().__init__(
            path, lambda language: Corpus(path, "spans", Decoding(encoding, language)), encoding
        )
        self._cut_input = cut_input
        self._texts: list[Annotated] | None = None

    def __call__(self, nlp: Language) -> Iterator[Example]:
        if self._texts is None:
            name = self.corpus(nlp.lang).name
            self._texts = read_texts(self.path or (), Decoding(self.encoding, nlp.lang))
            report_cuts(nlp, self._texts, name)
        return examples(nlp, self._texts, self._cut_input)


@registry.readers("spacy_ws.Spans.v1")
def spans_reader(path: ConfigPaths, encoding: str | None = None, cut_input: bool = True) -> Reader:
    """Without `cut_input`, a model gets the tokenizer's own words, as it will in use."""
    return SpansReader(path, encoding, cut_input)


@registry.readers("spacy_ws.Bakeoff.v1")
def bakeoff_reader(path: str | None, name: str, split: str = "train") -> Reader:
    return Reader(path, lambda language: Bakeoff(str(path), name).corpus(split))


@registry.readers("spacy_ws.Shogi.v1")
def shogi_reader(path: ConfigPaths, segmented: bool = False, encoding: str | None = None) -> Reader:
    return Reader(
        path, lambda _: Corpus(shogi_rows(find_sources(path or ()), encoding, segmented)), encoding
    )
