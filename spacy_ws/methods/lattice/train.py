"""Trains the lattice model on top of a pointwise one."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from spacy_ws.files.corpora.sentence import Sentence
from spacy_ws.methods.lattice._kernel import LatticeKernel
from spacy_ws.methods.lattice._perceptron import Perceptron
from spacy_ws.methods.lattice.counts import count_section
from spacy_ws.methods.lattice.options import LatticeOptions
from spacy_ws.methods.lattice.section import EnglishCounts, LatticeSection, SourceCounts
from spacy_ws.methods.lattice.segmenter import open_kernel
from spacy_ws.methods.lattice.tags import collect_tags, proper_noun_flags, tag_views
from spacy_ws.methods.lattice.transliteration.train import english_key, learn_transliteration
from spacy_ws.methods.lattice.word_table import build_word_table
from spacy_ws.methods.pointwise.fitting import PointwiseFit
from spacy_ws.storage.model import Model
from spacy_ws.storage.section import Section
from spacy_ws.storage.weight_table import pack_weights
from spacy_ws.support.progress import progress
from spacy_ws.text.characters import SCORE_SCALE, fold
from spacy_ws.text.languages import language_record
from spacy_ws.training.data import TrainingData
from spacy_ws.training.labelled import SEPARATOR, Labelled, label_corpus
from spacy_ws.training.pieces import Piece
from spacy_ws.training.vocabulary import character_aliases

# Chosen on GSD dev, the compounds dev set and held-out People's Daily.
BOUNDARY_WEIGHT = 30.0  # for each unit of the pointwise score
SURE_SCORE = 0.6
SURE_KATAKANA_SCORE = 1.2
SURE_PROJECTED_SCORE = 2.0  # English can overrule the pointwise model more often
MARGIN = 30.0
LEAST_WEIGHT = 0.05
_SENTENCES_PER_CALL = 100
_TRAINING_CACHE = 500_000


def train(data: TrainingData, options: LatticeOptions) -> list[Section]:
    sentences = [_for_training(sentence, options.tags) for sentence in data.labelled()]
    corpus = label_corpus(sentences, data.rules)
    word_lists = data.word_lists(options.dictionaries)
    aliases = character_aliases(data.variants(options.variants))
    projection = _projection_sections(data, options, sentences)

    fit = PointwiseFit([Piece.whole(corpus)], word_lists, aliases, seed=options.seed)
    scores = np.rint(fit.held_out_scores() * SCORE_SCALE).clip(-32767, 32767).astype(np.int16)
    pointwise = fit.weights().pack().replace(slope=None)
    del fit

    with progress("Listing words and their tags"):
        tag_names = collect_tags(sentences)
        tag_numbers = {name: number for number, name in enumerate(tag_names) if name}
        gold = _gold_arrays(corpus, sentences, tag_numbers)
        table = build_word_table(corpus, gold["gold_tag"], word_lists, tag_numbers, aliases)
    language, views = language_record(data.language), tag_views(tag_names)
    unknown_runs, loanwords = not language.has_short_words, language.has_katakana_loanwords
    sure_katakana = SURE_PROJECTED_SCORE if options.transliterations else SURE_KATAKANA_SCORE
    lattice = LatticeSection(
        trie=table.trie,
        words=table.words,
        tags=table.tags,
        views=views,
        proper=proper_noun_flags(tag_names),
        weights=pack_weights(np.zeros(0, np.uint64), np.zeros(0, np.float32)),
        tag_names=tag_names,
        view_count=views.shape[1],
        boundary_weight=BOUNDARY_WEIGHT / SCORE_SCALE,
        sure_score=int(SURE_SCORE * SCORE_SCALE),
        sure_katakana_score=int(sure_katakana * SCORE_SCALE),
        unknown_runs=unknown_runs,
        katakana_loanwords=loanwords if projection and loanwords != unknown_runs else None,
    )
    kernel = open_kernel(Model("lattice", {}, [], (lattice, pointwise, *projection)))
    folds = {"word_folds": table.word_folds, "tag_folds": table.tag_folds}
    arrays = {**gold, **folds, "scores": scores, "is_cut": corpus.is_cut}
    weights = _fit(corpus, kernel, arrays, options.epochs, options.seed)
    return [lattice.replace(weights=weights), pointwise, *projection]


def _for_training(sentence: Sentence, keep_tags: bool) -> Sentence:
    """Words that hold whitespace go as their pieces, since whitespace always cuts."""
    tags = sentence.tags if keep_tags else None
    if len(" ".join(sentence.words).split()) == len(sentence.words):
        return sentence._replace(tags=tags)
    pieces = [(piece, k) for k, word in enumerate(sentence.words) for piece in word.split()]
    return Sentence.from_words(
        (p for p, _ in pieces), sentence.text, tags=tags and [tags[k] for _, k in pieces]
    )


def _projection_sections(
    data: TrainingData, options: LatticeOptions, sentences: Sequence[Sentence]
) -> list[Section]:
    sections: list[Section] = []
    if source := data.word_lists(options.source_counts, "source counts"):
        sections.append(count_section(SourceCounts, source, fold))
    if english := data.word_lists(options.english_counts, "English counts"):
        sections.append(count_section(EnglishCounts, english, english_key))
        pairs = data.transliterations(options.transliterations)
        sections.append(learn_transliteration(_without_rare_words(pairs, sentences)))
    return sections


def _without_rare_words(
    pairs: list[tuple[str, str]], sentences: Sequence[Sentence]
) -> list[tuple[str, str]]:
    """A transliterator that had seen them would look better in training than on new words."""
    counts = Counter(word for sentence in sentences for word in sentence.words)
    rest = [pair for pair in pairs if counts[pair[0]] != 1]
    return rest if 2 * len(rest) > len(pairs) else pairs


def _gold_arrays(
    corpus: Labelled, sentences: Sequence[Sentence], tag_numbers: dict[str, int]
) -> dict[str, np.ndarray]:
    length = np.zeros(len(corpus.units.code), np.int32)
    length[corpus.word_starts] = corpus.word_ends - corpus.word_starts
    tags = [tag_numbers.get(tag, 0) for s in sentences for tag in s.tags or [""] * len(s.words)]
    tag = np.zeros(len(length), np.uint16)
    tag[corpus.word_starts] = np.array(tags)[corpus.word_numbers]
    return {"gold_length": length, "gold_tag": tag}


def _fit(
    corpus: Labelled, kernel: LatticeKernel, arrays: dict[str, np.ndarray], epochs: int, seed: int
) -> memoryview:
    if kernel.transliterator:
        kernel.transliterator.cache_limit = _TRAINING_CACHE
    perceptron = Perceptron(kernel, corpus.units, arrays, MARGIN)
    starts = corpus.sentence_starts
    ends = np.append(starts[1:], len(corpus.units.code)) - len(SEPARATOR)
    rows = np.column_stack([starts, ends, corpus.folds()[starts]]).astype(np.int32)
    rng = np.random.default_rng(seed)
    for epoch in range(1, epochs + 1):
        with progress(f"Perceptron epoch {epoch} of {epochs}", len(rows)) as advance:
            shuffled = rng.permutation(rows)
            for at in range(0, len(rows), _SENTENCES_PER_CALL):
                perceptron.learn_from(shuffled[at : at + _SENTENCES_PER_CALL])
                advance(_SENTENCES_PER_CALL)
    keys, values = map(np.frombuffer, perceptron.averages(), (np.uint64, np.float32))
    strong = np.abs(values) >= LEAST_WEIGHT
    return pack_weights(keys[strong], values[strong])
