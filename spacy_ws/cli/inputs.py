"""Reads what the options that several commands share name.

The readers are imported only when they are needed, so that `segment` starts quickly.
"""

from spacy_ws.engine.segmenter import Segmenter, model_of
from spacy_ws.files.lines import Decoding


def with_user_words(
    model: Segmenter, words: list[str] | None, hints: list[str] | None, encoding: str | None
) -> Segmenter:
    if not (words or hints):
        return model
    from spacy_ws.files.word_lists.loading import read_user_words

    decoding = Decoding(encoding, model_of(model).language)
    for paths, force in ((words, True), (hints, False)):
        model = model.with_words(read_user_words(paths, decoding), force) if paths else model
    return model


def read_raw(
    paths: list[str], model: Segmenter | None, corpus_format: str | None, encoding: str | None
) -> list[str]:
    from spacy_ws.files.corpora.corpus import Corpus
    from spacy_ws.training.data import TrainingData

    corpus = Corpus(
        paths, corpus_format, Decoding(encoding, model_of(model).language if model else None)
    )
    return TrainingData(corpus, rules=True).raw()
