import pickle
from functools import cache

import numpy as np
import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st

import spacy_ws
from spacy_ws.engine.segmenter import engine_of, model_of, with_sections
from spacy_ws.methods.pointwise.explanation import explain
from spacy_ws.methods.pointwise.weights import Weights
from spacy_ws.stages.opinion import _context, _opinion
from spacy_ws.stages.opinion.section import OpinionSection
from spacy_ws.text.characters import CUT, FREE, SCORE_SCALE
from spacy_ws.text.units import Units, spell
from tests import toy
from tests.conftest import toy_model
from tests.toy_opinion import with_opinion

pieces = [*toy.NOUNS[:12], "と", "を", "が", "鬱", "ア" * 14, " ", "\n", "。", "3.5", "Go", "e-b"]
texts = st.lists(st.sampled_from(pieces), max_size=25).map("".join)
SENTENCES = ["".join(words) for words in toy.sentences(60)]


@cache
def precise(seed=0):
    return with_opinion(toy_model("pointwise"), seed).precise()


@cache
def classes():
    return Weights.of(toy_model("pointwise")).class_of


def plain_slots(section, keys, fixed, scores, at):
    """The embedding of each slot."""
    is_cut = [gap == CUT or (gap == FREE and scores[k] > 0) for k, gap in enumerate(fixed)]
    low = max(k for k in range(at) if k == 0 or keys[k - 1].isspace())
    high = min(k for k in range(at, len(keys) + 1) if k == len(keys) or keys[k].isspace())

    def start_of(end):
        cuts = [k for k in range(low, end) if is_cut[k]]
        return max(*cuts, end - _context.LONGEST_STRING) if cuts else end

    def end_of(start):
        cuts = [k for k in range(start + 1, high + 1) if is_cut[k]]
        return min(*cuts, start + _context.LONGEST_STRING) if cuts else start

    start, end = start_of(at), end_of(at)
    left, right = keys[start:at], keys[at:end]
    before, after = keys[start_of(start) : start], keys[end : end_of(end)]
    strings = [left, right, left + right, before, after]
    strings += [before and before + left, after and right + after]
    places = [*range(at - 4, at + 4), start - 1, start, end - 1, end]
    characters = [keys[k] if low <= k < high else " " for k in places]

    def band(k):
        k, top = min(max(k, low), high), _context.SCORE_BANDS - 1
        if fixed[k] != FREE:
            return top * (fixed[k] == CUT)
        nearest = np.floor(scores[k] / SCORE_SCALE * _context.BANDS_IN_A_MARGIN + 0.5)
        return int(np.clip(nearest + top // 2, 1, top - 1))

    def kinds(string):
        if word_class := classes().get(string):
            return np.reshape(section.traits, (-1, _opinion.TRAITS))[word_class]
        return [min(len(string), _opinion.LENGTHS - 1)] * _opinion.TRAITS

    id_of = dict(zip(map(chr, section.trie.codes), section.trie.ids, strict=True))
    row_of = section.open().trie.items()
    rows = {
        "characters": [id_of.get(one, 0) for one in characters],
        "words": [row_of.get(one, 0) for one in strings[:5]],
        "bands": [band(k) for k in range(at - 3, at + 4)],
        "kinds": [row for one in strings for row in kinds(one)],
    }
    tables = {name: np.reshape(getattr(section, name), (-1, _opinion.EMBEDDING)) for name in rows}
    return np.array([tables[name][row] for name in rows for row in rows[name]], np.int64)


def plain_score(section, slots, score):
    projections = np.reshape(section.projections, (len(slots), -1, _opinion.EMBEDDING))
    folded = np.floor(np.einsum("sue,se->su", projections, slots) / 2**_opinion.FOLD_SHIFT + 0.5)
    first = np.maximum(folded.clip(-127, 127).sum(axis=0) + section.first_bias, 0)
    second = np.reshape(section.second, (-1, len(first))) @ first // 2**_opinion.SECOND_SHIFT
    *factors, bias = section.output
    total = np.dot(factors, [*np.maximum(second + section.second_bias, 0), score])
    return int(total // 2**_opinion.OUTPUT_SHIFT + bias)


@given(text=texts.map(lambda text: text.replace("e-b", "")), seed=st.integers(0, 2))
def test_scores_are_those_of_the_plain_network(text, seed):
    engine, section = engine_of(precise(seed)), model_of(precise(seed)).get(OpinionSection)
    units = Units.of(engine.units(text))
    first = np.frombuffer(engine.kernel.scores(text), np.int16).tolist()
    expected = list(first)
    for at, score in enumerate(first):
        if units.gap[at] == FREE and abs(score) < section.doubt:
            slots = plain_slots(section, spell(units.code), units.gap, first, at)
            expected[at] = plain_score(section, slots, score)
    assert np.frombuffer(engine.scores(text), np.int16).tolist() == expected


def test_it_changes_words_only_when_it_is_on():
    plain, off = toy_model("pointwise"), with_opinion(toy_model("pointwise"))
    assert off.segment_batch(SENTENCES) == plain.segment_batch(SENTENCES)
    assert sum(precise().segment(text) != plain.segment(text) for text in SENTENCES) > 20
    assert (off.info()["precise"], precise().info()["precise"]) == (False, True)
    assert "precise" not in plain.info()


@given(rows=st.lists(texts, max_size=5))
def test_every_way_in_gives_the_same_words(rows):
    words = list(map(precise().segment, rows))
    assert precise().segment_arrow(pa.array(rows, pa.string())).to_pylist() == words
    assert [[token.text for token in precise().tokens(text)] for text in rows] == words
    for text in rows:
        starts = {start for start, _ in precise().spans(text)}
        for at, probability in enumerate(precise().probabilities(text), 1):
            assert text[at].isspace() or (probability > 0.5) == (at in starts)


def test_explanations_sum_to_its_score():
    gaps = [gap for text in SENTENCES[:5] for gap in explain(precise(), text) if not gap.fixed_by]
    assert any("second opinion" in dict(gap.features) for gap in gaps)
    assert all((gap.score > 0) == (gap.probability > 0.5) for gap in gaps)


def test_it_stays_on_in_files_pickles_and_combined_models():
    expected = precise().segment_batch(SENTENCES)
    off = spacy_ws.combine([with_opinion(toy_model("pointwise")), "th"])
    for model in (precise(), off.precise()):
        assert spacy_ws.from_bytes(model.to_bytes()).segment_batch(SENTENCES) == expected
    assert pickle.loads(pickle.dumps(precise())).segment_batch(SENTENCES) == expected


def test_a_model_without_one_says_so():
    for model in (toy_model("lm"), toy_model("combined")):
        with pytest.raises(spacy_ws.ModelError, match="second opinion"):
            model.precise()


def test_rules_and_user_words_overrule_it():
    assert precise().segment("猫。3.5と")[1:3] in (["。", "3.5"], ["。", "3.5と"])
    forced = precise().with_words(["猫と犬", ("図", "書館")])
    assert forced.segment("猫と犬図書館") == ["猫と犬", "図", "書館"]


@pytest.mark.parametrize("is_on_already", [False, True])
def test_what_a_user_taught_still_wins(is_on_already):
    base = with_opinion(toy_model("pointwise"), doubt=5000)
    base = base.precise() if is_on_already else base
    fixes = toy.sentences(8)
    texts = ["".join(words) for words in fixes]
    assert base.precise().segment_batch(texts) != fixes
    corrected = spacy_ws.train("pointwise", fixes, base=base)
    assert corrected.info()["precise"] == is_on_already
    again = spacy_ws.train("pointwise", base=corrected, dictionaries=[["鬱蒼森"]]).precise()
    assert again.segment_batch(texts) == fixes
    assert all("鬱蒼森" in again.segment(f"{noun}と鬱蒼森を") for noun in toy.NOUNS)


@pytest.mark.parametrize("table", ["characters", "words", "bands", "kinds", "projections"])
def test_a_short_table_is_refused(table):
    section = model_of(precise()).get(OpinionSection)
    short = section.replace(**{table: getattr(section, table)[: _opinion.EMBEDDING]})
    with pytest.raises(spacy_ws.ModelError, match="damaged"):
        with_sections(precise(), short)
