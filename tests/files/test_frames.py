"""Tables and columns in memory, as corpora and word lists."""

import io

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

import spacy_ws
from tests import toy

WORDS = [["猫", "が", "好き"], ["山と", "川", "。"]]
FRAME = pd.DataFrame({"words": WORDS, "tags": [list("NPV"), list("NNS")], "id": [1, None]})


def through_parquet(frame, **options):
    return pd.read_parquet(io.BytesIO(frame.to_parquet()), **options)


@pytest.mark.parametrize(
    "gold",
    [
        FRAME,
        FRAME.words,
        FRAME.rename(columns={"words": "cut"}).drop(columns="tags"),
        through_parquet(FRAME),
        through_parquet(FRAME).words,
        through_parquet(FRAME, dtype_backend="pyarrow"),
        pd.Series([" ".join(words) for words in WORDS] + [None]),
        pa.table({"words": WORDS}),
        pa.array(WORDS),
        np.array(WORDS),
        list(np.array(WORDS)),
    ],
)
def test_gold(ja, gold):
    assert spacy_ws.evaluate(ja, gold) == spacy_ws.evaluate(ja, WORDS)


def test_a_column_of_paths_is_still_paths(ja, write):
    paths = np.array([str(write("gold.txt", toy.lines(WORDS)))])
    assert spacy_ws.evaluate(ja, paths) == spacy_ws.evaluate(ja, WORDS)


def test_training_keeps_tags_and_takes_series():
    rows = FRAME.to_dict("records")
    tagger = spacy_ws.train("lattice", through_parquet(FRAME))
    assert tagger.to_bytes() == spacy_ws.train("lattice", rows).to_bytes()
    assert tagger.tag("猫")[0][1] in "NPVS"
    counts = pd.Series(["山と", "山と", "川"]).value_counts()
    assert spacy_ws.train("lm", counts=counts).segment("山と川") == ["山と", "川"]
    model = spacy_ws.train("pointwise", WORDS, dictionaries=pd.Series(["猫", "犬", "象"]))
    assert {"role": "dictionary", "name": "in memory", "size": 3} in model.info()["sources"]
