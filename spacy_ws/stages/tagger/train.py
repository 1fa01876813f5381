"""Trains a tagger."""

import math
from collections.abc import Collection, Iterator, Sequence
from itertools import islice, pairwise
from typing import Any

from spacy_ws.engine.segmenter import Segmenter, model_of, require_single
from spacy_ws.files.word_lists.entries import WordList
from spacy_ws.stages.grouping.grain import in_grain, is_coarse
from spacy_ws.stages.kana.building import with_taught
from spacy_ws.stages.kana.section import KanaSection
from spacy_ws.stages.lexicon.section import LexiconSection
from spacy_ws.stages.senses.fitting import without_words
from spacy_ws.stages.senses.section import SensesSection
from spacy_ws.stages.tagger.building import Annotation, build
from spacy_ws.stages.tagger.fitting import Compounds, fit
from spacy_ws.stages.tagger.listings import shares_tags
from spacy_ws.stages.tagger.options import TaggerOptions
from spacy_ws.stages.tagger.section import TaggerSection
from spacy_ws.stages.tagger.tagged import Label, Tagged, as_label, read_tagged
from spacy_ws.storage.model import Model
from spacy_ws.storage.section import Section
from spacy_ws.storage.trie import MAX_KEY_LENGTH
from spacy_ws.support.errors import InputError
from spacy_ws.support.progress import logger, progress
from spacy_ws.text.spelling import key_of
from spacy_ws.training.data import TrainingData

_SAMPLE = 200  # sentences, by which the corpus's grain is judged
_LEAST_KNOWN = 0.9  # the share of a corpus's words whose tags the base must have, to be adapted


def train(data: TrainingData, options: TaggerOptions) -> list[Section]:
    has_corpus = data.has_corpus() or bool(options.weighted)
    base = require_single(options.base, "training") if options.base else None
    if base:
        if not options.rules and model_of(base).options["rules"]:
            raise InputError(
                "a tagger keeps the rules of its base model; they cannot be turned off"
            )
        data.inherit(model_of(base))
    streams: Any = data.weighted(options.weighted) if has_corpus else ()
    if base is None and has_corpus:  # it is read once, as it may be a pipe
        streams = [(list(sentences), weight) for sentences, weight in streams]
    with progress("Reading the corpus"):
        corpus = read_tagged(streams, lambda: data.language)
    if has_corpus and not corpus.tags:
        raise InputError(
            f"{data.corpus.name}: has no tags; give CoNLL-U, word/TAG, KyTea or MeCab's output"
        )

    old = _adapted(base, corpus) if base and options.adapt else None
    if not (has_corpus or (old and (options.dictionaries or options.compounds))):
        raise InputError("a tagger needs a tagged corpus, or else a word list and a base with tags")
    if base is None:
        base = data.train_base(
            weighted=streams,
            rules=data.rules,
            language=data.language,
            seed=options.seed,
        )
        data.base = model_of(base)
    language = model_of(base).language
    if language != data.language:
        raise InputError(f"a tagger keeps the language of its base model, which is {language}")
    lists = data.word_lists(options.dictionaries)
    tags = {*corpus.tags, *(old.lexicon.tag_names if old else ())}
    compounds = _compounds(
        in_grain(base, False), data.word_lists(options.compounds, "compounds"), tags
    )
    wholes = [compounds.pieces.labels[number] for number in compounds.wholes]
    (tagger, lexicon), right_entries = build(old, corpus, lists, wholes, language)
    if has_corpus and is_coarse(base) and _is_in_coarse_words(base, corpus):
        tagger = tagger.replace(tags_coarse_words=True)
    sections = [fit(tagger, lexicon, corpus, right_entries, compounds, options), lexicon]
    if old:
        return [*sections, *_deferring(model_of(base), corpus, lists)]
    data.base = model_of(base).without(SensesSection).without(KanaSection)  # made for the old tags
    return sections


def _deferring(base: Model, corpus: Tagged, lists: Sequence[WordList]) -> Iterator[Section]:
    """The stages that would overrule the tagger leave it the words that it has just been taught."""
    kana, senses = base.find(KanaSection), base.find(SensesSection)
    if not (kana or senses):
        return
    given: list[tuple[str, Any]] = [(label.key, label) for label in corpus.labels]
    given += [(key_of(e.word, base.language), e) for one in lists for e in one.entries]

    def taught(*fields: str) -> set[str]:
        keys = (key for key, labels in given if any(getattr(labels, name) for name in fields))
        return {key for key in keys if 0 < len(key) <= MAX_KEY_LENGTH}

    if kana:
        yield with_taught(kana, taught("reading"))
    if senses:
        yield without_words(senses, taught("lemma", "norm", "reading"))


def _adapted(base: Segmenter, corpus: Tagged) -> Annotation | None:
    """The base's annotation, if the corpus has its tags."""
    model = model_of(base)
    if (tagger := model.find(TaggerSection)) is None:
        return None
    base.tokens("")  # which checks its tables
    lexicon, counts = model.get(LexiconSection), corpus.counts()
    is_known = [label.tag in lexicon.tag_names for label in corpus.labels]
    if counts[is_known].sum() >= _LEAST_KNOWN * counts.sum():
        return Annotation(tagger, lexicon)
    unknown = min(corpus.tags - set(lexicon.tag_names))
    logger.warning("the base's tagger lacks tags such as %r, so a new one takes its place", unknown)
    return None


def _is_in_coarse_words(base: Segmenter, corpus: Tagged) -> bool:
    fine, misfit = in_grain(base, False), {False: 0, True: 0}
    for start, end in islice(pairwise(corpus.starts), _SAMPLE):
        words = [corpus.labels[number].key for number in corpus.tokens[start:end]]
        for segmenter in (fine, base):
            misfit[segmenter is base] += len(set(words) ^ set(segmenter.segment("".join(words))))
    return misfit[True] < misfit[False]


def _compounds(fine: Segmenter, lists: Sequence[WordList], tags: Collection[str]) -> Compounds:
    """The words of the lists that the model cuts. Common ones weigh more."""
    pieces, wholes, language = Tagged(), [], model_of(fine).language
    for word_list in lists:
        if not shares_tags(word_list, tags):
            raise InputError(f"{word_list.name}: compounds need the tags of the corpus")
        for word, count, tag, *_ in word_list.entries:
            label = as_label(language, word, tag, "", "", "", "")
            if label.tag and len(keys := fine.segment(label.key)) > 1:
                pieces.add(
                    (pieces.number(Label(key)) for key in keys), math.log10(max(count or 0, 10))
                )
                wholes.append(pieces.number(label))
    return Compounds(pieces, wholes)
