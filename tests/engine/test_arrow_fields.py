"""Arrow columns of fields hold what `tokens` gives."""

import itertools
import random
import sys
import threading

import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_ws.engine.fields import FIELDS
from spacy_ws.engine.segmenter import labelling_engine
from spacy_ws.engine.utf8._fields import Table
from tests import toy
from tests.conftest import toy_model

LONG = "ア" * 30 + "、" + "x" * 49 + "！㈱ＡＢé กินข้าว 我们去银行"


def check(model, rows, fields=FIELDS, kind="string"):
    table = model.segment_arrow(pa.array(rows, kind), fields=fields)
    table.validate(full=True)
    tokens = [None if row is None else model.tokens(row) for row in rows]
    assert table.to_pydict() == {
        column: [row and [getattr(token, field) for token in row] for row in tokens]
        for column, field in zip(["words", *fields], ["text", *fields], strict=True)
    }


@pytest.mark.parametrize(
    "name", ["ja", "ja-coarse", "zh", "th", "auto", "lm", "lattice-projected", "combined"]
)
@given(
    rows=st.lists(st.none() | st.just(LONG) | toy.storable_text, max_size=4),
    fields=st.lists(st.sampled_from(FIELDS), min_size=1, unique=True),
    kind=st.sampled_from(["string", "large_string"]),
)
def test_columns_agree_with_tokens(name, rows, fields, kind):
    check(toy_model(name), rows, fields, kind)


# The ends of rows that would be read otherwise if they could see the next or the last.
ENDS = "電話 番号は 4821 500-1000 3 匹 年 二 . すごー 银 行 了 star pay \u0e31\u0e31% ก".split()


@pytest.mark.parametrize("name", ["ja", "ja-coarse", "zh", "zh-coarse", "th"])
def test_short_rows_do_not_see_each_other(name):
    pairs = itertools.product([*ENDS, "", " ", "\n", None], repeat=2)
    check(toy_model(name), list(itertools.chain(*pairs)))


def test_rows_of_several_tasks(ja):
    check(ja, ["猫が3匹いた。" * 9, None, "", "xyzzy"] * 1500 + ["犬", None])


@pytest.mark.parametrize("end", [b"\xe7", b"\xe7\x8c", b"\xf0", b"\xf0\xa0", b"\x80"])
def test_broken_bytes_do_not_reach_the_next_row(ja, end):
    rows = pa.array(["犬".encode() + end, "猫が".encode()]).view(pa.string())
    assert ja.segment_arrow(rows)[1].as_py() == ["猫", "が"]
    assert ja.segment_arrow(rows, fields=["reading"])["reading"][1].as_py() == ["ネコ", "ガ"]


def test_a_row_of_several_stretches(ja):
    check(ja, ["", "3匹の猫が走った。" * 5000, "犬"])


def test_labels_of_every_width(ja):
    check(ja.with_words([{"word": "猫", "lemma": "aé猫ｱ𠮷", "tag": "長" * 40}]), ["猫と猫"])


def test_other_threads_run_meanwhile(ja):
    """Without a switch of its own accord, this thread runs only if the other gives up the GIL."""
    data, engine, steps = "猫が走った。".encode() * 20_000, labelling_engine(ja), []
    offsets = pa.array(range(0, len(data) + 1, 18), pa.int64()).buffers()[1][: 8 * 20_001]

    def work():
        steps.append("began")
        Table(engine, [2, 4, 16]).label_rows(data, offsets)
        steps.append("ended")

    interval = sys.getswitchinterval()
    sys.setswitchinterval(100)
    try:
        worker = threading.Thread(target=work)
        worker.start()
        steps.append("meanwhile")
        worker.join()
    finally:
        sys.setswitchinterval(interval)
    assert steps == ["began", "meanwhile", "ended"]


@pytest.mark.parametrize("name", ["my", "bo", "th", "km", "zh", "ja-coarse"])
def test_a_row_does_not_depend_on_its_neighbours(name):
    """Short rows are read together, and some hold only marks and digits of an alphabet."""
    rng, model = random.Random(0), toy_model(name)
    characters = "၆၀ကျားါ္་༌ཀྱ༢ัก้ຳໍ្កា\u200b\u200d .#aあ山"
    rows = [
        "".join(rng.choices(rng.sample(characters, 3), k=rng.randint(1, 4))) for _ in range(3000)
    ]
    expected = list(map(model.segment, rows))
    assert model.segment_arrow(pa.array(rows)).to_pylist() == expected
    assert model.segment_arrow(pa.array(rows), fields=["pos"])["words"].to_pylist() == expected
