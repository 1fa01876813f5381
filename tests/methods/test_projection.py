"""Transliteration, LM-S and LM-P."""

import math
import random
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

import spacy_ws
from spacy_ws.engine.segmenter import engine_of, model_of
from spacy_ws.files.word_lists.entries import WordEntry, WordList
from spacy_ws.methods.lattice.counts import count_section
from spacy_ws.methods.lattice.section import EnglishCounts
from spacy_ws.methods.lattice.transliteration._aligner import Aligner
from spacy_ws.methods.lattice.transliteration._search import syllable_keys
from spacy_ws.methods.lattice.transliteration.train import learn_transliteration
from tests import toy
from tests.methods.test_lm import read_pairs

LOANWORDS = toy.loanwords(1500)
WORDS = list(LOANWORDS)


def pack(letters):
    return sum((ord(letter) & 31) << 5 * k for k, letter in enumerate(letters))


def alignments(syllables, letters):
    for sizes in product(range(7), repeat=len(syllables)):
        if sum(sizes) == len(letters):
            rest = iter(letters)
            pieces = ["".join(next(rest) for _ in range(size)) for size in sizes]
            yield [s << 32 | pack(piece) for s, piece in zip(syllables, pieces, strict=True)]


pairs = st.tuples(
    st.lists(st.integers(1, 3), min_size=1, max_size=3), st.text("ab", min_size=1, max_size=6)
)


@given(st.lists(pairs, min_size=1, max_size=4))
def test_em_matches_summing_over_alignments(pairs):
    aligner = Aligner()
    for syllables, letters in pairs:
        aligner.add(syllables, letters.encode())
    before, expected, totals = aligner.chances(), Counter(), Counter()
    for number, pair in enumerate(pairs):
        weighted = [(math.prod(map(before.get, units)), units) for units in alignments(*pair)]
        assert math.prod(map(before.get, aligner.best(number)[0])) == pytest.approx(
            max(weighted)[0]
        )
        for weight, units in weighted:
            for unit in units:
                expected[unit] += weight / sum(w for w, _ in weighted)
                totals[unit >> 32] += weight / sum(w for w, _ in weighted)
    aligner.iterate()
    assert aligner.chances() == pytest.approx({u: expected[u] / totals[u >> 32] for u in before})


@cache
def model():
    entries = [WordEntry(word, 1.0) for word in LOANWORDS.values()]
    english = count_section(EnglishCounts, [WordList("", entries)], str).open()
    noise = [(source, LOANWORDS[source].replace("l", "r")) for source in WORDS[:100]]
    section = learn_transliteration([*list(LOANWORDS.items())[:500], *noise])
    return section, english.trie.items(), section.open(english)


def plain_unit_cost(section):
    trigrams, backoffs, bigrams = (
        read_pairs(getattr(section, name)) for name in ("trigrams", "trigram_backoffs", "bigrams")
    )

    def cost(a, b, c):
        bigram = bigrams.get((b, c), section.backoffs[b] + section.unigrams[c])
        return trigrams.get((a << 16 | b, c), backoffs.get((a, b), 0) + bigram)

    return cost


def test_trigram_probabilities_sum_to_one():
    cost, units = plain_unit_cost(model()[0]), range(len(model()[0].letters))
    for a, b in product(units, repeat=2):
        assert sum(math.exp(-cost(a, b, c)) for c in units) == pytest.approx(1, abs=1e-4)


def test_search_matches_exhaustive_search_and_finds_unseen_words():
    section, vocabulary, transliterator = model()
    cost, ends = plain_unit_cost(section), section.unit_ends
    slots = zip(*[iter(section.syllables.tolist())] * 3, strict=True)
    floats = section.syllables.cast("B").cast("f")[2::3].tolist()
    numbers = {high << 32 | low: int(n) for (low, high, _), n in zip(slots, floats, strict=True)}
    right = 0
    for source in WORDS[1000:1060]:
        choices = [range(ends[numbers[k] - 1], ends[numbers[k]]) for k in syllable_keys(source)]
        expected = {}
        for units in product(*choices):
            codes = [int(section.letters[u]) >> 5 * k & 31 for u in units for k in range(6)]
            word = vocabulary.get("".join(chr(96 + code) for code in codes if code))
            total = sum(map(cost, [0, 0, *units], [0, *units], [*units, 0]))
            expected[word] = min(total, expected.get(word, math.inf))
        expected.pop(None, None)
        guesses = transliterator.guess(source, 50, beam_width=10_000)
        assert dict(guesses) == pytest.approx(expected, abs=1e-3)
        right += transliterator.guess(source, 1)[0][0] == vocabulary[LOANWORDS[source]]
    assert right >= 57


def compounds(words, seed):
    rng = random.Random(seed)
    return [[*rng.sample(words, rng.randint(1, 3)), "です"] for _ in range(300)]


@cache
def trained(kind):
    options = {
        "baseline": {},
        "source": {"source_counts": dict.fromkeys(WORDS, 5)},
        "projected": {
            "transliterations": dict(list(LOANWORDS.items())[:400]),
            "english_counts": dict.fromkeys(LOANWORDS.values(), 5),
        },
    }
    return spacy_ws.train("lattice", compounds(WORDS[400:1200], 0), **options[kind])


@pytest.mark.parametrize("kind", ["source", "projected"])
def test_counts_split_compounds_of_unseen_words(kind):
    gold, saved = compounds(WORDS[1200:], 1), spacy_ws.from_bytes(trained(kind).to_bytes())
    assert spacy_ws.evaluate(trained("baseline"), gold)["f1"] < 0.8
    assert spacy_ws.evaluate(saved, gold)["f1"] > 0.9


def test_the_cache_is_bounded_and_changes_nothing():
    segmenter = spacy_ws.from_bytes(trained("projected").to_bytes())
    texts = ["".join(words) for words in compounds(WORDS[1200:], 2)]
    expected = trained("projected").segment_batch(texts)
    engine_of(segmenter).kernel.transliterator.cache_limit = 7
    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(segmenter.segment_batch, [texts] * 3)) == [expected] * 3
    assert 0 < engine_of(segmenter).kernel.transliterator.cache_size <= 7


def test_an_endless_run_of_katakana_needs_far_fewer_searches():
    def searches(separator):
        segmenter = spacy_ws.from_bytes(trained("projected").to_bytes())
        words = segmenter.segment(
            separator.join(map("".join, zip(*[iter(WORDS[1200:])] * 5, strict=True)))
        )
        assert "".join(words) == "".join(WORDS[1200:])
        return engine_of(segmenter).kernel.transliterator.cache_size

    assert searches("") < 0.8 * searches(" ")


def test_options_from_files(cli, write, tmp_path):
    corpus = write("c.txt", toy.lines(compounds(WORDS[:50], 0)))
    pairs = write("p.tsv", "".join(f"{word}\t{LOANWORDS[word]}\n" for word in WORDS[:50]))
    english = ["--english-counts", write("u.txt", "red\t9\nwine\t5\n")]
    english += ["--english-counts", write("b.txt", "red wine\t3\n")]
    arguments = ["train", "lattice", corpus, "-o", tmp_path / "m.sws", "--transliterations", pairs]
    assert "needs both" in cli(*arguments).error
    assert cli(*arguments, *english).code == 0
    assert (
        len(read_pairs(model_of(spacy_ws.load(tmp_path / "m.sws")).get(EnglishCounts).bigrams)) == 1
    )
