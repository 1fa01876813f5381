"""The finder of people's names, and the names in `zh-coarse`."""

from functools import cache
from itertools import accumulate

import numpy as np
import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st

import spacy_ws
from spacy_ws.engine.segmenter import model_of, with_sections
from spacy_ws.stages.grouping.grain import in_grain
from spacy_ws.stages.grouping.weights import Weights
from spacy_ws.stages.names._names import BARRED, COMMON, FOREIGN, KNOWN, STARTS
from spacy_ws.stages.names.fitting import Marked, fit
from spacy_ws.stages.names.section import NamesSection
from spacy_ws.storage.trie import trie_tables
from spacy_ws.text.characters import HAN, PUNCTUATION, SPACE
from spacy_ws.text.units import to_units
from tests import toy_chinese
from tests.conftest import toy_model
from tests.toy_chinese import hashed, hashed_in_turn

BITS = {
    **dict.fromkeys("王曾欧", STARTS),
    **dict.fromkeys("约史", STARTS | FOREIGN),
    **dict.fromkeys("翰密斯", FOREIGN),
    **dict.fromkeys("若兰明一", KNOWN),
    **{"朋友": COMMON, "说": COMMON | KNOWN, "银行": COMMON | BARRED},
}
TRIE = trie_tables(BITS)
IDS = dict(zip(map(chr, TRIE.codes), TRIE.ids.tolist(), strict=True))
WORDS = [*toy_chinese.SURNAMES, *toy_chinese.GIVEN, *toy_chinese.FOREIGN, *"·。说", "朋友", "银行"]


@cache
def with_random_weights(seed):
    weights = np.random.default_rng(seed).integers(-99, 99, 1 << 10).astype(np.int8)
    idle = with_sections(toy_chinese.model(), Weights.of(None).pack())
    return with_sections(idle, NamesSection(trie=TRIE, weights=weights)), weights


def could_be_a_name(run):
    name = "".join(run)
    strangers = sum(not BITS.get(c, 0) & FOREIGN for c in name.replace("·", ""))
    is_short = len(name) <= 4 and "·" not in name
    return (
        BITS.get(name[0], 0) & STARTS
        and not (name.endswith("·") or "··" in name or "。" in name or "银行" in run)
        and (is_short or (strangers <= min(2, len(name) / 4) and len(name) <= 20))
    )


def plain_score(weights, before, run, after):
    def kind(character):
        return to_units(character, False).kind[0] if character.strip() else SPACE

    def symbol(character):
        if character in " ·。":
            return ord(character) << 4 | PUNCTUATION if character.strip() else SPACE
        return IDS.get(character, 0) << 4 | HAN

    def beside(word):
        """Its hash, its nearest symbol, and whether that is all of it."""
        word = word[: min((word.index(c) + 1 for c in " ·。" if c in word), default=4)]
        return hashed_in_turn(map(symbol, word)), symbol(word[0]), len(word) == 1

    ids = [IDS.get(character, 0) for character in "".join(run)]
    size, is_short, last = min(len(ids), 5), len(ids) <= 4, len(ids) - 1
    starts = list(accumulate(map(len, run[:-1]), initial=0))
    shape = (sum(1 << start for start in starts) << 3 | size) * is_short
    common = sum(
        1 << at for at, word in zip(starts, run, strict=True) if BITS.get(word, 0) & COMMON
    )
    (left, left_symbol, is_lone_left), (right, right_symbol, is_lone_right) = map(
        beside, (before[::-1], after)
    )
    features = [
        *((0, one, size, 2 * (at > 0) + (at < last)) for at, one in enumerate(ids)),
        *((1, ids[at], ids[at + 1], 2 * (at == 0) + is_short) for at in range(last)),
        *(
            (2, hashed_in_turn(ids[at : at + len(word)]), at == 0, is_short)
            for at, word in zip(starts, run, strict=True)
        ),
        (3, shape, common if is_short else common > 0, len(run)),
        (4, shape, is_lone_left, is_lone_right),
        *[(5, ids[0], is_short, 0), (6, ids[0], shape, common), (7, ids[-1], is_short, 0)],
        (8, ids[-2] * (size > 2), is_short, 0),
        *[(9, left, 0, 0), (10, right, 0, 0)],
        *[(11, left_symbol, is_lone_left, is_short), (12, right_symbol, is_lone_right, size)],
        *[(13, left, ids[0], 0), (14, ids[-1], right, 0)],
        (15, kind(before[-1]), kind(after[0]), size),
    ]
    return sum(int(weights[hashed(*feature) % len(weights)]) for feature in features)


def plain_names(weights, words):
    padded, names = [" ", *words, " "], []
    for first in range(len(words)):
        scores = {
            end: plain_score(weights, padded[first], words[first:end], padded[end + 1])
            for end in range(first + 2, min(first + 7, len(words)) + 1)
            if could_be_a_name(words[first:end])
        }
        end = max(scores, key=scores.get, default=None)
        if end and scores[end] > 0:
            if not names or names[-1][1] <= first:
                names.append((first, end, scores[end]))
            elif scores[end] > names[-1][2]:
                names[-1] = (first, end, scores[end])
    joined = list(words)
    for first, end, _ in reversed(names):
        joined[first:end] = ["".join(words[first:end])]
    return joined


@given(st.integers(0, 5), st.lists(st.sampled_from(WORDS), max_size=14).map("".join))
def test_stage_matches_plain_statement(seed, text):
    coarse, weights = with_random_weights(seed)
    assert coarse.segment(text) == plain_names(weights, in_grain(coarse, False).segment(text))


@pytest.mark.parametrize(
    "words", ["曾 若兰|曾|去|银行", "欧阳 一|说|行", "玛丽 · 史密斯|说|很 长", "王 明 说 行"]
)
def test_it_learns_from_marked_text_and_yields_to_listed_words(words):
    coarse, text = toy_chinese.model(), words.replace("|", "").replace(" ", "")
    assert in_grain(coarse, False).segment(text) == words.replace("|", " ").split()
    assert coarse.segment(text) == words.replace(" ", "").split("|")


def test_text_without_a_cut_name_is_refused():
    coarse = toy_chinese.model()
    with pytest.raises(spacy_ws.InputError, match="cuts none of the names"):
        fit(in_grain(coarse, False), coarse, [Marked("朋友曾去银行", [])], 1 << 8)


@pytest.mark.parametrize(
    "marked",
    [
        "这本书是[欧阳若兰]写的。",
        "昨天[诸葛文峰]给我打了电话。",
        "记者[韩雨桐]在现场报道。",
        "请把文件交给[周婷]。",
        "[孙国强]和[马晓燕]都没有来。",
        "我們的老師[黃淑芬]退休了。",
        "据[常思远]介绍，项目已经完工。",
        "导演[彼得·霍夫曼]出席了首映式。",
    ],
)
def test_bundled_names_are_whole_proper_nouns(marked):
    names = [part.split("]")[0] for part in marked.split("[")[1:]]
    tagged = toy_model("zh-coarse").tag(marked.replace("[", "").replace("]", ""))
    assert [word for word, tag in tagged if tag == "PROPN"] == names


@pytest.mark.parametrize(
    "text", ["他曾去过那里", "高温天气还会持续", "由于下雨，方案改了", "我常看书"]
)
def test_common_words_that_start_like_names_stay_common(text):
    assert "PROPN" not in dict(toy_model("zh-coarse").tag(text)).values()


def test_users_have_the_last_word():
    coarse, text = toy_model("zh-coarse"), "记者韩雨桐报道"
    cut = ["记者", "韩", "雨桐", "报道"]
    assert coarse.with_words([("韩", "雨桐")]).segment(text) == cut
    assert spacy_ws.train("pointwise", [cut], base=coarse).segment(text) == cut


def test_a_new_grouping_drops_the_finder_and_a_word_list_keeps_it():
    base = toy_chinese.model()
    corpus = [["王", "明", "曾去", "银行"], ["欧阳", "若兰", "曾去", "银行"]] * 20
    assert model_of(spacy_ws.train("grouping", corpus, base=base)).find(NamesSection) is None
    extended = spacy_ws.train("grouping", base=base, dictionaries=[["曾去"]])
    assert extended.segment("欧阳若兰曾去银行") == ["欧阳若兰", "曾去", "银行"]


def test_rows_of_a_batch_do_not_see_each_other():
    coarse, texts = toy_model("zh-coarse"), ["记者", "高明", "说", "王", "小明", "约翰·", "史密斯"]
    found = coarse.segment_arrow(pa.array(texts))
    assert found.to_pylist() == list(map(coarse.segment, texts))


def test_a_name_at_the_seam_of_a_long_text():
    coarse, sentence = toy_chinese.model(), "玛丽·史密斯说行。"
    for padding in range((1 << 16) - 4, (1 << 16) + 1):
        assert coarse.segment("。" * padding + sentence)[-4] == "玛丽·史密斯"
