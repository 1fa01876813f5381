"""Arrow arrays, datasets and Spark."""

import importlib.util
import os
import shutil
import subprocess
import sys

import datasets
import pandas as pd
import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st

import spacy_ws
import tokenizer_ext
from tests import toy

TEXTS = [*("".join(words) for words in toy.sentences(50)), None, ""]


def expected(segmenter, texts):
    return [None if text is None else segmenter.segment(text) for text in texts]


@given(
    texts=st.lists(toy.storable_text | st.none(), max_size=12),
    kind=st.sampled_from([pa.string(), pa.large_string(), pa.string_view()]),
    skip=st.integers(0, 9),
)
def test_arrow_matches_segment(any_model, texts, kind, skip):
    array = pa.array(texts, kind)
    result = any_model.segment_arrow(array[skip:])
    result.validate(full=True)
    assert result.type == pa.list_(pa.string())
    assert result.to_pylist() == expected(any_model, texts[skip:])
    chunked = any_model.segment_arrow(pa.chunked_array([array[:skip], array[skip:]]))
    assert chunked.to_pylist() == expected(any_model, texts)


def test_arrow_on_two_threads(ja):
    array = pa.array(TEXTS * 500)
    for one in (array, array.dictionary_encode()):
        assert ja.segment_arrow(one, n_threads=2).to_pylist() == expected(ja, TEXTS) * 500
    with pytest.raises(TypeError, match="int64"):
        ja.segment_arrow(pa.array([1]))


@pytest.mark.parametrize("kind", [pa.string(), pa.large_string(), pa.string_view()])
def test_encoded_arrays(ja, kind):
    values = pa.array(["山と川", None, "猫が"], kind)
    for array, texts in [
        (
            pa.DictionaryArray.from_arrays(pa.array([0, 2, None, 1, 0], pa.uint32()), values),
            ["山と川", "猫が", None, None, "山と川"],
        ),
        (
            pa.RunEndEncodedArray.from_arrays([2, 3, 5], values),
            ["山と川", "山と川", None, "猫が", "猫が"],
        ),
    ]:
        assert ja.segment_arrow(array[1:]).to_pylist() == expected(ja, texts[1:])


def test_a_series(ja):
    for dtype in (None, object, "string", "category"):
        series = pd.Series(TEXTS, index=range(len(TEXTS), 0, -1), dtype=dtype)
        assert ja.segment_arrow(series).to_pylist() == expected(ja, TEXTS)


def stream_without_features(rows):
    return datasets.IterableDataset.from_generator(lambda: iter(rows))


@pytest.mark.parametrize(
    "make",
    [
        datasets.Dataset.from_list,
        lambda rows: datasets.Dataset.from_list(rows).to_iterable_dataset(),
        stream_without_features,
    ],
)
@pytest.mark.parametrize(
    ("options", "names"),
    [
        ({}, ["text", "id", "words"]),
        ({"batch_size": 1}, ["text", "id", "words"]),
        ({"remove_columns": ["text"]}, ["id", "words"]),
        ({"remove_columns": "id"}, ["text", "words"]),
        ({"remove_columns": ["text", "id"], "output_column": "text"}, ["text"]),
    ],
)
def test_removed_columns_and_missing_texts(ja, make, options, names):
    texts = [None, "山と川", None, ""]
    data = make([{"text": text, "id": k or None} for k, text in enumerate(texts)])
    rows = list(tokenizer_ext.segment_dataset(data, ja, **options))
    assert [list(row) for row in rows] == [names] * 4
    assert [row[names[-1]] for row in rows] == expected(ja, texts)
    with pytest.raises(spacy_ws.InputError, match="no column 'body'"):
        list(tokenizer_ext.segment_dataset(data, ja, remove_columns=["body"]))


SPARSE = [
    {"text": None, "notes": [], "score": None},
    {"text": "山と川", "notes": ["a"], "score": 0.5},
    {"text": "", "notes": None, "score": 1.0},
]


@pytest.mark.parametrize(
    "then",
    [
        lambda stream: stream,
        lambda stream: stream.skip(0).take(9),
        lambda stream: stream.cast_column("notes", datasets.List(datasets.Value("large_string"))),
        lambda stream: datasets.concatenate_datasets([stream, stream]),
    ],
    ids=["nothing", "take", "cast", "concatenate"],
)
@pytest.mark.parametrize(
    "change",
    [
        lambda stream: stream.filter(lambda row: True),
        lambda stream: stream.rename_column("score", "rank"),
        lambda stream: stream.remove_columns("score"),
        lambda stream: stream.from_generator(lambda: iter(SPARSE), features=stream.features),
    ],
    ids=["filter", "rename", "remove", "generator"],
)
def test_typed_streams_with_missing_values(ja, change, then):
    stream = then(change(datasets.Dataset.from_list(SPARSE).to_iterable_dataset()))
    result = tokenizer_ext.segment_dataset(stream, ja, fields=["lemma"])
    words = expected(ja, [row["text"] for row in stream])
    assert result.features["words"] == datasets.List(datasets.Value("string"))
    assert list(result) == [
        row | {"words": one, "lemma": one} for row, one in zip(stream, words, strict=True)
    ]


def test_a_stream_of_arrow_tables_stays_one(ja):
    stream = datasets.Dataset.from_list(SPARSE).to_iterable_dataset().with_format("arrow")
    (table,) = tokenizer_ext.segment_dataset(stream, ja).iter(3)
    assert table["words"].to_pylist() == [None, ["山", "と", "川"], []]


def test_a_column_of_a_dataset(ja):
    data = datasets.Dataset.from_dict({"text": TEXTS, "meta": [{"title": t} for t in TEXTS]})
    data = data.shuffle(seed=0)
    words = expected(ja, data["text"])
    for column in (
        data["text"],
        data.with_format("numpy")["text"],
        data["meta"]["title"],
        data.to_iterable_dataset()["text"],
    ):
        assert ja.segment_arrow(column).to_pylist() == words
    assert list(data.add_column("words", ja.segment_arrow(data["text"]))["words"]) == words
    changed = data.with_transform(lambda rows: {"text": ["山と"] * len(rows["text"])})
    assert ja.segment_arrow(changed["text"], fields="pos")["words"][0].as_py() == ["山", "と"]


def test_options_of_map(ja, tmp_path):
    texts = {"train": ["山と川"], "test": ["猫が", None]}
    data = datasets.DatasetDict(
        {name: datasets.Dataset.from_dict({"text": rows}) for name, rows in texts.items()}
    )
    files = {name: str(tmp_path / f"{name}.arrow") for name in data}
    options = {"with_indices": True, "with_rank": True, "cache_file_names": files}
    for name, split in tokenizer_ext.segment_dataset(data, ja, **options).items():
        assert split.cache_files == [{"filename": files[name]}]
        assert list(split["words"]) == expected(ja, texts[name])
    stream = data["train"].to_iterable_dataset()
    (row,) = tokenizer_ext.segment_dataset(stream, ja, with_indices=True)
    assert row["words"] == ["山", "と", "川"]
    for wrong in (
        {"cache_file_name": files["train"]},
        {"cache_file_names": {"train": None}},
        {"input_columns": "text"},
    ):
        with pytest.raises(spacy_ws.InputError, match=next(iter(wrong))):
            tokenizer_ext.segment_dataset(data, ja, **wrong)


def test_removing_from_an_empty_or_formatted_dataset(ja):
    data = datasets.Dataset.from_dict({"text": ["山と川"], "id": [1]})
    empty = tokenizer_ext.segment_dataset(data.select([]), ja, remove_columns="text")
    assert (len(empty), empty.column_names) == (0, ["id", "words"])
    shown = tokenizer_ext.segment_dataset(
        data.with_format("numpy", ["text"]), ja, remove_columns="text"
    )
    assert {key: list(value) for key, value in shown[0].items()} == {"words": ["山", "と", "川"]}


def test_datasets(ja):
    dataset = datasets.Dataset.from_dict({"text": TEXTS, "id": range(len(TEXTS))})
    for result in (
        tokenizer_ext.segment_dataset(dataset, ja, num_proc=2),
        tokenizer_ext.segment_dataset(dataset.to_iterable_dataset(), ja),
        tokenizer_ext.segment_dataset(datasets.DatasetDict(a=dataset), ja)["a"],
    ):
        assert [row["words"] for row in result] == expected(ja, TEXTS)
        assert result.column_names == ["text", "id", "words"]
    assert "words" in tokenizer_ext.segment_dataset(dataset.select([]), ja).column_names
    with pytest.raises(spacy_ws.InputError, match="no column 'body'"):
        tokenizer_ext.segment_dataset(dataset, ja, "body")


def test_fingerprints_are_stable_and_follow_the_model():
    script = """
import datasets, spacy_ws, tokenizer_ext
data, ja = datasets.Dataset.from_dict({"text": ["山と川"]}), spacy_ws.load("ja")
for model in ("ja", ja, ja.with_words(["山と"])):
    print(tokenizer_ext.segment_dataset(data, model)._fingerprint)
"""
    first, second = (subprocess.check_output([sys.executable, "-c", script]).split() for _ in "12")
    assert first == second
    assert first[0] == first[1] != first[2]


def test_spark_on_separate_executors(ja, monkeypatch, tmp_path):
    if not os.environ.get("SPACY_WS_STRICT"):
        if not importlib.util.find_spec("pyspark"):
            pytest.skip("needs the spark extra")
        if not shutil.which("java"):
            pytest.skip("Spark needs Java")
    import pyspark
    from pyspark.sql import SparkSession

    monkeypatch.setenv("SPARK_HOME", os.path.dirname(pyspark.__file__))
    monkeypatch.setenv("SPARK_SCALA_VERSION", "2.13")
    monkeypatch.setenv("SPARK_LOCAL_IP", "127.0.0.1")
    monkeypatch.setenv("SPARK_LOCAL_HOSTNAME", "127.0.0.1")
    monkeypatch.setenv("PYSPARK_PYTHON", sys.executable)
    monkeypatch.chdir(tmp_path)
    builder = SparkSession.builder.master("local-cluster[2,1,1024]")
    settings = {"spark.driver.host": "127.0.0.1", "spark.driver.bindAddress": "127.0.0.1"}
    segmenter = ja.with_words(["猫と"])
    with builder.config(map=settings | {"spark.ui.enabled": "false"}).getOrCreate() as spark:
        frame = spark.createDataFrame(list(enumerate(TEXTS)), "id long, text string")
        rows = tokenizer_ext.segment_dataframe(frame.repartition(4), segmenter).collect()
        labelled = tokenizer_ext.segment_dataframe(frame, segmenter, fields=["pos"]).collect()
        for row in tokenizer_ext.segment_dataframe(frame, segmenter, mode="index").collect():
            assert row.terms == (
                None if row.text is None else segmenter.terms(row.text, mode="index")
            )
        both = {"sentences": True, "detect_language": True, "entities": True}
        for row in tokenizer_ext.segment_dataframe(frame, segmenter, **both).collect():
            if row.text is not None:
                assert list(map(tuple, row.entities)) == segmenter.entities(row.text)
                assert row.sentences == segmenter.sentences(row.text)
                assert (row.language, row.language_score) == segmenter.detect_language(row.text)
    assert [row.words for row in sorted(rows)] == expected(segmenter, TEXTS)
    tokens = (text if text is None else segmenter.tokens(text) for text in TEXTS)
    assert [row.pos for row in sorted(labelled)] == [
        None if row is None else [token.pos for token in row] for row in tokens
    ]


def test_a_pandas_frame_is_shown_the_way():
    frame = pytest.importorskip("pandas").DataFrame({"text": ["山と川"]})
    with pytest.raises(TypeError, match=r"takes a Spark DataFrame.*segment_arrow"):
        tokenizer_ext.segment_dataframe(frame, "ja")
    assert spacy_ws.load("ja").segment_arrow(pa.array(frame["text"])).to_pylist() == [
        ["山", "と", "川"]
    ]
