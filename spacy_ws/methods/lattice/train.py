"""Trains the lattice model on top of a pointwise one."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np

from spacy_ws.core._characters import fold
from spacy_ws.core._weight_table import pack_weights
from spacy_ws.core.errors import InputError
from spacy_ws.core.labelled import SEPARATOR, Labelled, label_corpus
from spacy_ws.core.progress import stage
from spacy_ws.core.sentence import Sentence
from spacy_ws.core.vocabulary import character_aliases
from spacy_ws.methods.lattice._perceptron import Perceptron
from spacy_ws.methods.lattice.counts import count_tables
from spacy_ws.methods.lattice.lexicon import build_lexicon
from spacy_ws.methods.lattice.segmenter import make_kernel
from spacy_ws.methods.lattice.tags import collect_tags, tag_tables
from spacy_ws.methods.lattice.transliteration.train import english_key, transliteration_tables
from spacy_ws.methods.pointwise.fitting import PointwiseFit
from spacy_ws.methods.pointwise.segmenter import SCALE
from spacy_ws.methods.training_data import Learned, TrainingData

# Chosen on GSD dev, the compounds dev set and held-out People's Daily.
BOUNDARY_WEIGHT = 30.0  # for each unit of the pointwise score
SURE_SCORE = 0.6
SURE_KATAKANA_SCORE = 1.2
SURE_PROJECTED_SCORE = 2.0  # English can overrule the pointwise model more often
MARGIN = 30.0
LEAST_WEIGHT = 0.05
_SENTENCES_PER_CALL = 100
_TRAINING_CACHE = 500_000


def train(
    data: TrainingData,
    *,
    dictionaries: Any = (),
    variants: Any = (),
    source_counts: Any = (),
    transliterations: Any = (),
    english_counts: Any = (),
    tags: bool = True,
    epochs: int = 8,
    seed: int = 0,
) -> Learned:
    if epochs < 1:
        raise InputError(f"epochs must be at least 1, not {epochs}")
    if bool(transliterations) != bool(english_counts):
        raise InputError("LM projection needs both --transliterations and --english-counts")
    sentences = [_for_training(sentence, tags) for sentence in data.labelled()]
    corpus = label_corpus(sentences, data.rules)
    word_lists = data.word_lists(dictionaries)
    aliases = character_aliases(data.variants(variants))
    tables = _count_tables(data, source_counts, english_counts)
    pairs = data.transliterations(transliterations)
    if transliterations:
        tables |= transliteration_tables(_without_rare_words(pairs, sentences))

    pointwise = PointwiseFit(corpus, word_lists, aliases, seed=seed)
    tables |= pointwise.weights().pack()
    scores = np.rint(pointwise.held_out_scores() * SCALE).clip(-32767, 32767).astype(np.int16)
    del pointwise

    with stage("Building the lexicon"):
        tag_names = collect_tags(sentences)
        tag_numbers = {name: number for number, name in enumerate(tag_names) if name}
        gold = _gold_arrays(corpus, sentences, tag_numbers)
        lexicon = build_lexicon(corpus, gold["gold_tag"], word_lists, tag_numbers, aliases)
    tables |= lexicon.tables | tag_tables(tag_names)
    parameters = {
        "tags": tag_names,
        "view_count": tables["lattice.views"].shape[1],
        "is_japanese": data.language != "zh",
        "boundary_weight": BOUNDARY_WEIGHT / SCALE,
        "sure_score": int(SURE_SCORE * SCALE),
        "sure_katakana_score": int(
            (SURE_PROJECTED_SCORE if pairs else SURE_KATAKANA_SCORE) * SCALE
        ),
    }
    folds = {"word_folds": lexicon.word_folds, "tag_folds": lexicon.tag_folds}
    arrays = {**gold, **folds, "scores": scores, "is_cut": corpus.is_cut}
    tables["lattice.weights"] = _fit(corpus, tables, parameters, arrays, epochs, seed)
    return Learned(parameters, tables)


def _for_training(sentence: Sentence, keep_tags: bool) -> Sentence:
    """Words that hold whitespace go as their pieces, since whitespace always cuts."""
    tags = sentence.tags if keep_tags else None
    if len(" ".join(sentence.words).split()) == len(sentence.words):
        return sentence._replace(tags=tags)
    pieces = [(piece, k) for k, word in enumerate(sentence.words) for piece in word.split()]
    return Sentence.from_words(
        (p for p, _ in pieces), tags and [tags[k] for _, k in pieces], sentence.text
    )


def _count_tables(data: TrainingData, source: Any, english: Any) -> dict[str, Any]:
    tables: dict[str, Any] = {}
    if source:
        tables |= count_tables("source", data.word_lists(source, "source counts"), fold)
    if english:
        tables |= count_tables("english", data.word_lists(english, "English counts"), english_key)
    return tables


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
    corpus: Labelled,
    tables: dict[str, Any],
    parameters: dict[str, Any],
    arrays: dict[str, np.ndarray],
    epochs: int,
    seed: int,
) -> memoryview:
    empty = pack_weights(np.zeros(0, np.uint64), np.zeros(0, np.float32))
    kernel = make_kernel({**tables, "lattice.weights": empty}, parameters, _TRAINING_CACHE)
    perceptron = Perceptron(kernel, corpus.units, arrays, MARGIN)
    starts = corpus.sentence_starts
    ends = np.append(starts[1:], len(corpus.units.code)) - len(SEPARATOR)
    rows = np.column_stack([starts, ends, corpus.folds()[starts]]).astype(np.int32)
    rng = np.random.default_rng(seed)
    for epoch in range(1, epochs + 1):
        with stage(f"Perceptron epoch {epoch} of {epochs}", len(rows)) as advance:
            shuffled = rng.permutation(rows)
            for at in range(0, len(rows), _SENTENCES_PER_CALL):
                perceptron.learn_from(shuffled[at : at + _SENTENCES_PER_CALL])
                advance(_SENTENCES_PER_CALL)
    keys, values = map(np.frombuffer, perceptron.averages(), (np.uint64, np.float32))
    strong = np.abs(values) >= LEAST_WEIGHT
    return pack_weights(keys[strong], values[strong])
