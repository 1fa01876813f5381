"""The reading of 々 where no listed word holds it."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_ws.engine.segmenter import labelling_engine
from tests.conftest import toy_model

NOUNS = ["毎日", "部分", "猫", "問題", "図書館", "言葉"]


def reading(model, text):
    return "".join(one.text if one.reading is None else one.reading for one in model.tokens(text))


@pytest.mark.parametrize("name", ["ja", "ja-coarse"])
@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("一歩々々登る", "イッポイッポノボル"),
        ("毎日々々歩く", "マイニチマイニチアルク"),
        ("一つ々々", "ヒトツヒトツ"),
        ("民主々義", "ミンシュシュギ"),
        ("町内会々長", "チョウナイカイカイチョウ"),
        ("結婚式々場", "ケッコンシキシキジョウ"),
        ("前々々回", "ゼンゼンゼンカイ"),
        ("山々", "ヤマヤマ"),
        ("々", "々"),
        ("猫\n々", "ネコ々"),
        ("猫々々々々", "ネコ々々々々"),
    ],
)
def test_readings(name, text, expected):
    assert reading(toy_model(name), text) == expected


@given(nouns=st.lists(st.sampled_from(NOUNS), min_size=1, max_size=30), size=st.integers(8, 40))
def test_a_mark_for_each_character_says_the_word_again(nouns, size):
    model = toy_model("ja").with_words([*NOUNS, "々"])
    labelling_engine(model).stretch_size = size
    text = "".join(f"{noun}{'々' * len(noun)}、" for noun in nouns)
    assert reading(model, text) == "".join(2 * reading(model, noun) + "、" for noun in nouns)


def test_furigana_stands_over_the_marks():
    assert toy_model("ja").furigana("毎日々々") == [("毎日", "まいにち"), ("々々", "まいにち")]
