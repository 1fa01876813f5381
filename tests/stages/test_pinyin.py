"""The stage that gives Han characters their pinyin, and the readings of `zh`."""

import pickle
from functools import cache

import numpy as np
import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st

import spacy_ws
from spacy_ws.engine.fields import pos_number
from spacy_ws.engine.segmenter import labelling_engine, with_sections
from spacy_ws.stages.grouping.grain import in_grain
from spacy_ws.stages.pinyin.building import _prior, build
from spacy_ws.stages.pinyin.fitting import Example, choices_in, fit
from spacy_ws.stages.pinyin.syllables import with_tone_mark
from tests import toy_chinese
from tests.conftest import toy_model
from tests.toy_chinese import CHARACTERS, PHRASES, hashed, hashed_in_turn

SYLLABLES = sorted({syllable for shares in CHARACTERS.values() for syllable in shares})
EDGE = 0xFFFFFFFF
PIECES = [*CHARACTERS, *PHRASES, "兰", "。", " "]


@cache
def with_random_weights(seed):
    weights = np.random.default_rng(seed).integers(-99, 99, 1 << 10).astype(np.int8)
    section = build(CHARACTERS, PHRASES).replace(weights=weights)
    return with_sections(in_grain(toy_chinese.model(), False), section), weights


def votes_for(keys, cuts, at, syllable):
    votes = 0
    for phrase, syllables in PHRASES.items():
        for start in (at - k for k, one in enumerate(syllables) if one == syllable and k <= at):
            end = start + len(phrase)
            if keys[start:end] == phrase:
                is_aligned, is_long = {start, end} <= cuts, len(phrase) > 2
                is_cut = cuts.intersection(range(start + 1, end))
                votes |= 1 << (2 * is_aligned + is_long if is_cut else 4 + is_aligned)
    return votes


def plain_syllable(weights, text, tokens, number, at):
    keys, word = text.replace("長", "长"), tokens[number]
    cuts = {edge for token in tokens for edge in (token.start, token.end)}

    def traits(k):
        if not 0 <= k < len(tokens):
            return EDGE, EDGE
        key = keys[tokens[k].start : tokens[k].end]
        return hashed_in_turn(map(ord, key)), pos_number(tokens[k].pos)

    (left, left_pos), (identity, pos), (right, right_pos) = map(
        traits, range(number - 1, number + 2)
    )
    before, two_before = map(ord, keys[:at].split(" ")[-1][::-1].ljust(2, "\0")[:2])
    after, two_after = map(ord, keys[at + 1 :].split(" ")[0].ljust(2, "\0")[:2])
    own, place = ord(keys[at]), 2 * (at > word.start) + (at + 1 < word.end)
    pos = 4 * pos + place
    contexts = [
        *[(place, 0), (pos, 0), (identity, at - word.start)],
        *[(before, 0), (after, 0), (two_before, 0), (two_after, 0), (before, after)],
        *[(place, left_pos), (place, right_pos), (place, left), (place, right)],
        *[(pos, left_pos), (pos, right_pos)],
    ]
    sites = [
        hashed(0, ord(text[at]), 0, 0),
        *(hashed(k, own, *c) for k, c in enumerate(contexts, 1)),
    ]
    shares = CHARACTERS[text[at]]
    votes = {syllable: votes_for(keys, cuts, at, syllable) for syllable in shares}
    all_votes = np.bitwise_or.reduce(list(votes.values()))

    def score(name):
        is_first, syllable = name == next(iter(shares)), SYLLABLES.index(name)
        cells = [site + syllable for site in sites]
        cells += [hashed(15, votes[name], 0, 0), hashed(16, votes[name], all_votes, 0)]
        cells += [hashed(17, _prior(shares[name]), votes[name] > 0, is_first)]
        cells += [hashed(18, own, votes[name], syllable)]
        return sum(int(weights[cell % len(weights)]) for cell in cells)

    return with_tone_mark(max((name for name in shares if shares[name] or votes[name]), key=score))


@given(st.integers(0, 5), st.lists(st.sampled_from(PIECES), max_size=12).map("".join))
def test_stage_matches_plain_statement(seed, text):
    model, weights = with_random_weights(seed)
    tokens = model.tokens(text)
    for number, token in enumerate(tokens):
        syllables = [
            plain_syllable(weights, text, tokens, number, at)
            if text[at] in CHARACTERS
            else text[at]
            for at in range(token.start, token.end)
            if text[at] != "。"
        ]
        assert token.reading == (" ".join(syllables) or None)


def test_it_learns_from_examples():
    tokens = toy_chinese.model().tokens("曾明曾去银行。王一说很长")
    assert [token.reading for token in tokens] == [
        *["zēng 明", "céng", "qù", "yín háng", None],
        *["王 yī", "shuō", "hěn cháng"],
    ]


def test_one_example_teaches_most_about_the_character_and_the_votes():
    """The cells are in the order of `plain_syllable`."""
    base, tables = toy_chinese.model(), build(CHARACTERS, PHRASES, 1 << 16)
    choices = choices_in(base, tables, [Example("王明曾去银行了", {5: "hang2"})])
    cells = np.frombuffer(choices.cells, np.uint32).reshape(len(choices.is_right), -1)
    learned = np.asarray(fit(tables, choices).weights)[cells[choices.is_right.index(1)] % (1 << 16)]
    character, _, _, word, before, after, two_before, two_after, *others = learned[:15]
    votes = learned[15]
    assert min(character, votes) > word >= max(before, after)
    assert min(before, after) > max(two_before, two_after, *others)


def test_tone_marks():
    numbered = "hao3 xie4 zhou1 liu2 gui4 lv4 nve4 de5 er2 zhuang4 ng3 m2 ê1"
    marked = "hǎo xiè zhōu liú guì lǜ nüè de ér zhuàng ňg ḿ ê̄"
    assert " ".join(map(with_tone_mark, numbered.split())) == marked


def test_a_syllable_without_a_tone_is_refused():
    with pytest.raises(spacy_ws.InputError, match="'hao' is no pinyin"):
        with_tone_mark("hao")


def read(model, text):
    return " ".join(token.reading for token in model.tokens(text) if token.reading)


@pytest.mark.parametrize("name", ["zh", "zh-coarse"])
@pytest.mark.parametrize(
    ("text", "pinyin"),
    [
        ("他步行去银行。", "tā bù xíng qù yín háng"),
        ("他步行去銀行。", "tā bù xíng qù yín háng"),
        ("小猫长大了，尾巴很长。", "xiǎo māo zhǎng dà le wěi ba hěn cháng"),
        ("小貓長大了，尾巴很長。", "xiǎo māo zhǎng dà le wěi ba hěn cháng"),
        ("你唱得真好，我也得学。", "nǐ chàng de zhēn hǎo wǒ yě děi xué"),
        ("他还没把钱还给我。", "tā hái méi bǎ qián huán gěi wǒ"),
        ("我在重庆听音乐", "wǒ zài chóng qìng tīng yīn yuè"),
        ("著名作家看著窗外", "zhù míng zuò jiā kàn zhe chuāng wài"),
        ("理髮和出發", "lǐ fà hé chū fā"),
        ("一定不要", "yī dìng bù yào"),  # without sandhi
        ("二〇二四年买绿色T恤", "èr líng èr sì nián mǎi lǜ sè xù"),
    ],
)
def test_bundled_readings(name, text, pinyin):
    assert read(toy_model(name), text) == pinyin


@given(st.text("的了长行得一〇银长大𠮷㐀a1 ，\nカ\ufe00", max_size=20))
def test_a_syllable_for_each_han_character_in_both_grains(text):
    fine, coarse = toy_model("zh"), toy_model("zh-coarse")
    assert read(fine, text) == read(coarse, text)
    for token in coarse.tokens(text):
        count = sum(character in "的了长行得一〇银长大𠮷㐀" for character in token.text)
        assert len((token.reading or "").split()) == count


def test_a_long_text_is_read_as_it_would_be_at_once():
    model, text = spacy_ws.load("zh-coarse").with_words([]), "他在银行工作了很长时间还得还钱" * 40
    at_once = model.tokens(text)
    labelling_engine(model).stretch_size = 70
    assert model.tokens(text) == at_once


@pytest.mark.parametrize("name", ["zh", "zh-coarse"])
@pytest.mark.parametrize("force", [True, False])
def test_user_words_overrule(name, force):
    words = [{"word": "乐乐", "reading": "yuè lè"}, {"word": "长长久久", "pos": "ADV"}]
    mine = toy_model(name).with_words(words, force=force)
    assert read(mine, "乐乐去银行") == "yuè lè qù yín háng"
    assert read(mine, "长长久久") == "cháng cháng jiǔ jiǔ"


def test_a_users_reading_is_part_of_its_compound():
    mine = toy_model("zh-coarse").with_words([{"word": "图书", "reading": "TU SHU"}], force=False)
    assert read(mine, "图书馆") == "TU SHU guǎn"


def test_every_host_has_it(cli):
    zh, text, readings = toy_model("zh"), "去银行。", ["qù", "yín háng", None]
    assert "reading" in zh.info()["fields"]
    assert [token.reading for token in pickle.loads(pickle.dumps(zh)).tokens(text)] == readings
    doc = spacy_ws.blank("zh", annotate=True)(text)
    assert [token.morph.get("Reading") for token in doc] == [["qù"], ["yín háng"], []]
    table = zh.segment_arrow(pa.array([text]), fields=["reading"])
    assert table.to_pylist()[0]["reading"] == readings
    conllu = cli("segment", "-m", "zh", "--format", "conllu", "--fields", "reading", stdin=text)
    assert "Reading=yín háng|" in conllu.out


def test_it_outlasts_training():
    adapted = spacy_ws.train("pointwise", [["去", "银行"]], base="zh")
    retagged = spacy_ws.train(
        "tagger", [{"words": ["去", "银行"], "tags": ["v", "n"]}], base=adapted
    )
    assert read(retagged, "去银行") == "qù yín háng"
