"""The stage that names the conjugation of Japanese words, for spaCy."""

from functools import cache

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import spacy_ws
from spacy_ws.engine.fields import pos_number
from spacy_ws.engine.segmenter import labelling_engine, model_of, with_sections
from spacy_ws.stages.inflection._inflection import inflections_of
from spacy_ws.stages.inflection.fitting import _decision_list
from spacy_ws.stages.inflection.section import InflectionSection
from tests import toy_japanese
from tests.stages.test_kana import EDGE, best, traits
from tests.toy_chinese import hashed, hashed_in_turn
from tests.toy_japanese import FORMS

NAMES = sorted({name for *_, name in FORMS})
FORM_NAMES = list(dict.fromkeys(["", *(name.split(";")[1] for name in NAMES)]))


@cache
def with_random_weights(seed):
    weights = np.random.default_rng(seed).integers(-99, 99, 1 << 10).astype(np.int8)
    section = model_of(toy_japanese.model()).get(InflectionSection).replace(weights=weights)
    return labelling_engine(with_sections(toy_japanese.tagger(), section)), weights


def plain_inflection(weights, tokens, k):
    names = [name for word, *_, name in FORMS if word == tokens[k].text]
    own, right, beyond = (traits(tokens, k + d)[0] for d in range(3))
    right_pos, beyond_pos = (
        pos_number(tokens[k + d].pos) if k + d < len(tokens) else EDGE for d in (1, 2)
    )
    contexts = [(right_pos, 0), (right, right_pos), (right, beyond_pos), (right, beyond)]
    contexts += [(own, right_pos), (own, right)]
    norm, options = hashed_in_turn(map(ord, tokens[k].norm)), []
    for rank, name in enumerate(names):
        number, form = NAMES.index(name) + 1, FORM_NAMES.index(name.split(";")[1])
        cells = [hashed(n, *context, 0) + form for n, context in enumerate(contexts, 2)]
        options.append([hashed(0, rank, number, 0), hashed(1, own, norm, number), *cells])
    return NAMES.index(names[best(weights, options)]) + 1 if names else 0


@given(
    st.integers(0, 5), st.lists(st.sampled_from("走る 走っ 見 深い た 母 の".split()), max_size=9)
)
def test_stage_matches_plain_statement(seed, words):
    (engine, weights), text = with_random_weights(seed), "".join(words)
    tokens = toy_japanese.tagger().tokens(text)
    wanted = [plain_inflection(weights, tokens, k) for k in range(len(tokens))]
    assert inflections_of(engine, text) == wanted


@given(st.dictionaries(st.text("ab", max_size=5).map(lambda key: f"{key} "), st.integers(1, 3)))
def test_the_longest_start_of_each_key_has_its_row(rows):
    starts = dict(_decision_list(sorted(rows.items()), 0, ()))
    for key, row in rows.items():
        assert starts[max(filter(key.startswith, starts), key=len)] == row


def inflections(model, text):
    doc = spacy_ws.blank("ja", model, annotate=True)(text)
    return {(t.text, *t.morph.get("Inflection")) for t in doc if t.morph.get("Inflection")}


def test_it_learns_from_examples():
    found = inflections(toy_japanese.model(), "走る母が見ない")
    assert found == {("走る", FORMS[1][3]), ("見", FORMS[3][3])}


@pytest.mark.parametrize("name", ["ja", "ja-coarse"])
def test_bundled_inflections_are_named_as_spacy_names_them(name):
    assert inflections(name, "走る犬は高くて買えなかった。早く来い。") == {
        ("走る", "五段-ラ行;連体形-一般"),
        ("高く", "形容詞;連用形-一般"),
        ("早く", "形容詞;連用形-一般"),
        ("買え", "下一段-ア行;未然形-一般"),
        ("なかっ", "助動詞-ナイ;連用形-促音便"),
        ("た", "助動詞-タ;終止形-一般"),
        ("来い", "カ行変格;命令形"),
    }


def test_a_compound_has_that_of_its_last_piece():
    assert inflections(toy_japanese.model().coarse(), "興味深い") == {("興味深い", FORMS[5][3])}


def test_a_users_new_verb_inflects_by_its_ending(ja):
    mine = ja.with_words([{"word": "ズビっ", "tag": "動詞-一般", "lemma": "ズビる"}])
    assert ("ズビっ", "五段-ラ行;連用形-促音便") in inflections(mine, "ズビった")
