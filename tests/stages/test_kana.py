"""The stage that reads Japanese words and phrases in context, and the readings of `ja`."""

import pickle
import re
from functools import cache

import numpy as np
import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st

import spacy_ws
from spacy_ws.engine.segmenter import labelling_engine, model_of, with_sections
from spacy_ws.stages.kana.section import KanaSection
from spacy_ws.text.characters import HAN, HIRAGANA, KATAKANA, SPACE
from spacy_ws.text.spelling import in_katakana
from spacy_ws.text.units import to_units
from tests import toy_japanese
from tests.conftest import toy_model
from tests.stages.test_numbers import read
from tests.toy_chinese import hashed, hashed_in_turn
from tests.toy_japanese import HOMOGRAPHS, PHRASES

EDGE, UNLISTED = 0xFFFFFFFF, 8
PIECES = ["方", "日", "あの", "駅", "の", "保険会社", "お母さん", "興味深い", "見", "た", " ", "、"]


@cache
def with_random_weights(seed):
    words, spans = np.random.default_rng(seed).integers(-99, 99, (2, 1 << 10)).astype(np.int8)
    section = toy_japanese.tables().replace(word_weights=words, span_weights=spans)
    return with_sections(toy_japanese.tagger(), section), words, spans


def best(weights, options):
    scores = [sum(int(weights[cell % len(weights)]) for cell in cells) for cells in options]
    return scores.index(max(scores))


def traits(tokens, k):
    """Its identity, tag, first character and last."""
    if not 0 <= k < len(tokens):
        return [EDGE] * 4
    word, names = tokens[k].text, labelling_engine(toy_japanese.tagger()).tag_names
    return hashed_in_turn(map(ord, word)), names.index(tokens[k].tag), ord(word[0]), ord(word[-1])


def topics(text, kinds, at, step):
    found = []
    for place in range(at + step, at + 17 * step, step):
        if kinds[place] == SPACE:
            break
        if kinds[place] in (HAN, KATAKANA) and kinds[place] != kinds[place - step]:
            second = ord(text[place + step]) if kinds[place + step] == kinds[place] else 0
            found.append(hashed(ord(text[place]), second))
    return [*found, 0, 0][:2]


def plain_word(weights, text, tokens, k):
    word, start, end, *_, of_tagger = tokens[k]
    if word not in HOMOGRAPHS:
        return of_tagger
    kinds = [*to_units(text, False).kind.tolist()[: len(text)], SPACE]  # which is also at -1
    far_left, left, (own, tag, _, _), right, far_right = (
        traits(tokens, k + d) for d in range(-2, 3)
    )
    options = [
        (kana, *slot) for kana, *slot in zip(HOMOGRAPHS[word].readings, (0, 1), (1, 2), strict=True)
    ]
    if of_tagger not in HOMOGRAPHS[word].readings:
        options.append((of_tagger, UNLISTED, 0))
    tagger_slot = next(slot for kana, slot, _ in options if kana == of_tagger)
    contexts = [
        *[(0, 0), (tag, tagger_slot), (kinds[start - 1], kinds[end])],
        *[(left[1], 0), (right[1], 0), (left[1], right[1]), (left[0], 0), (right[0], 0)],
        *[(left[3], 0), (right[2], 0), (left[0], right[0]), (left[0], far_left[0])],
        *[(right[0], far_right[0]), (left[0], far_left[1])],
    ]
    near = topics(text, kinds, start, -1) + topics(text, kinds, end - 1, 1)
    sites = [hashed(n, own, *context) for n, context in enumerate(contexts)]
    sites += [hashed(14, own, topic, 0) for topic in near]
    shared = [hashed(18, tag, 0, 0), hashed(19, left[1], 0, 0)]
    cells = [
        [site + slot for site in sites] + [s + 2 * source + (slot == tagger_slot) for s in shared]
        for _, slot, source in options
    ]
    return options[best(weights, cells)][0]


def plain_phrase(weights, text, tokens, k):
    """The readings of the words from this one, if they are read as a phrase."""
    start = tokens[k].start
    key = next((key for key in PHRASES if text.startswith(key, start)), None)
    if key is None:
        return []
    (phrase,) = PHRASES[key]
    covered = [token for token in tokens[k:] if token.start < start + len(key)]
    rest = text[start + len(key) : covered[-1].end]
    if rest and not (phrase.is_stem and set(to_units(rest, False).kind[: len(rest)]) == {HIRAGANA}):
        return []
    left, first = traits(tokens, k - 1), traits(tokens, k)
    last, right, beyond = (traits(tokens, k + len(covered) + d) for d in (-1, 0, 1))
    own, kind = first[0], 8 + 4 * phrase.source + phrase.is_stem
    for sound in phrase.sounds:
        for place, kana in enumerate(sound, 1):
            own = hashed(own, ord(kana) - 0x30A0 + 0x80 * (place == len(sound)))
    size = 2 * min(len(key), 5) + (len(covered) > 1)
    features = [
        *[(kind, size, 0), (kind, first[1], last[1]), (kind, first[1], left[1])],
        *[(kind, last[1], right[1]), (own, 0, 0), (own, size, 0), (own, first[1], last[1])],
        *[(own, first[0], last[0]), (own, left[1], 0), (own, right[1], 0), (own, left[0], 0)],
        *[(own, right[0], 0), (own, right[0], size), (own, right[0], beyond[1])],
    ]
    if not best(weights, [[0] * 14, [hashed(n, *feature) for n, feature in enumerate(features)]]):
        return []
    sounds = [*phrase.sounds, *in_katakana(rest)]
    return ["".join(sounds[token.start - start : token.end - start]) for token in covered]


@given(st.integers(0, 9), st.lists(st.sampled_from(PIECES), max_size=12).map("".join))
def test_stage_matches_plain_statement(seed, text):
    model, word_weights, span_weights = with_random_weights(seed)
    tokens, wanted = toy_japanese.tagger().tokens(text), []
    while (k := len(wanted)) < len(tokens):
        as_phrase = plain_phrase(span_weights, text, tokens, k)
        wanted += as_phrase or [plain_word(word_weights, text, tokens, k)]
    assert [token.reading for token in model.tokens(text)] == wanted


def test_it_learns_from_examples():
    text = "あの方が駅の方を、興味深い保険会社の三月1日の"
    wanted = "アノカタガエキノホウヲ、キョウミブカイホケンガイシャノサンガツツイタチノ"
    assert read(toy_japanese.model(), text) == wanted


def test_an_unknown_word_is_read_part_by_part():
    model = toy_japanese.model().with_words(["会社鬻々だ", "鬻齉", "1鬻", "鬻A"])
    readings = [token.reading for token in model.tokens("会社鬻々だ鬻齉1鬻鬻A")]
    assert readings == ["カイシャイクイクダ", None, "イチイク", None]


SENTENCES = """
    [私 ワタシ]の[お母さん オカアサン]は[カナダ人 カナダジン]です。
    [お父さん オトウサン]は[製菓会社 セイカガイシャ]の[睡眠不足 スイミンブソク]の社員だ。
    夕飯に[何 ナニ]を作ろうか。あれは[何 ナン]ですか。
    昨日のカレーは[辛かった カラカッタ]。別れるのは[辛い ツライ]。
    あの[方 カタ]はお客様で、駅は右の[方 ホウ]です。
    [松葉杖 マツバヅエ]をついて[神戸駅 コウベエキ]まで歩いた。
    [疑い深く ウタガイブカク]なった[髙橋 タカハシ]さんは、そう[言う イウ]。
    [すごーーい スゴーーイ]！
"""


@pytest.mark.parametrize("name", ["ja", "ja-coarse"])
@pytest.mark.parametrize("line", SENTENCES.strip().splitlines())
def test_bundled_readings(name, line):
    spoken = read(toy_model(name), re.sub(r"\[(\S+) \S+\]", r"\1", line))
    assert re.search(".*".join(re.findall(r" (\w+)\]", line)), spoken), spoken


MIXED = [
    *"1三百万,.-人本日月分 ・\nT%〇何ー",
    "株式会社",
    "お母さん",
    "シャツ",
    "国立",
    "大学",
    "歳",
    "km",
]
mixed_texts = st.lists(st.sampled_from(MIXED), max_size=14).map("".join)


@given(mixed_texts)
def test_both_grains_read_alike(text):
    assert read(toy_model("ja"), text) == read(toy_model("ja-coarse"), text)


@pytest.mark.parametrize("name", ["ja", "ja-coarse"])
def test_a_long_text_is_read_as_it_would_be_at_once(name):
    model = spacy_ws.load(name).with_words([])
    text = f"お母さんは4月1日に保険会社で二千三百本の辛いカレーと{'一二' * 50}個を買った" * 20
    at_once = model.tokens(text)
    for size in range(60, 90, 3):
        labelling_engine(model).stretch_size = size
        assert model.tokens(text) == at_once


@pytest.mark.parametrize("name", ["ja", "ja-coarse"])
@pytest.mark.parametrize("force", [True, False])
def test_user_words_overrule(name, force):
    words = [{"word": word, "reading": kana} for word, kana in [("私", "あたし"), ("1人", "ソロ")]]
    assert read(toy_model(name).with_words(words, force=force), "私は1人だ") == "アタシハソロダ"


def test_readings_that_a_user_teaches_the_tagger_stand():
    row = {"words": ["あの", "方", "が", "母"], "tags": ["連体詞", "名詞", "助詞", "名詞"]}
    corpus = [row | {"readings": ["", "ホウ", "", "ママ"]}] * 30
    taught = spacy_ws.train("tagger", corpus, base=toy_japanese.model())
    assert read(taught, "あの方が母") == "アノホウガママ"
    assert read(taught, "保険会社の1本") == "ホケンガイシャノイッポン"


def test_it_outlasts_training_but_not_a_tagger_with_other_tags():
    adapted = spacy_ws.train("pointwise", [["3", "本"]], base="ja")
    assert read(adapted, "3本") == "サンボン"
    corpus = [{"words": ["1", "本"], "tags": ["m", "q"]}]
    retagged = spacy_ws.train("tagger", corpus, base=toy_japanese.model())
    assert model_of(retagged).find(KanaSection) is None


def test_every_host_has_it(cli, ja):
    text, readings = "二十日の3本。", ["ハツ", "カ", "ノ", "サン", "ボン", None]
    assert [token.reading for token in pickle.loads(pickle.dumps(ja)).tokens(text)] == readings
    doc = spacy_ws.blank("ja", annotate=True)(text)
    assert ["".join(token.morph.get("Reading")) or None for token in doc] == readings
    table = ja.segment_arrow(pa.array([text]), fields=["reading"])
    assert table.to_pylist()[0]["reading"] == readings
    conllu = cli("segment", "-m", "ja", "--format", "conllu", "--fields", "reading", stdin=text)
    assert "Reading=ボン" in conllu.out
