"""Sentences and language in every host, and datatrove's own steps with our tokenizer."""

import copy
import csv
import json
import pickle

import datasets
import pyarrow as pa
import pytest
import spacy
from pyarrow import parquet
from spacy.training import Example

import spacy_ws
import tokenizer_ext
from tests.conftest import toy_model

TEXTS = ["猫だ。 犬だ。", None, "", "他来了。我走了。\n好", "It rains. We stay.", "ខ្ញុំទៅ។ គាត់មក។"]
BOTH = {"sentences": True, "detect_language": True}


def expected(texts=TEXTS):
    auto = toy_model("auto")
    rows = [
        [None] * 4
        if text is None
        else [auto.segment(text), auto.sentences(text), *auto.detect_language(text)]
        for text in texts
    ]
    names = ["words", "sentences", "language", "language_score"]
    return dict(zip(names, map(list, zip(*rows, strict=True)), strict=True))


@pytest.mark.parametrize("kind", [pa.string(), pa.large_string(), pa.string_view()])
def test_arrow(kind):
    texts = TEXTS * 4000
    table = toy_model("auto").segment_arrow(pa.array(texts, kind)[1:], 2, **BOTH)
    assert table.to_pydict() == expected(texts[1:])


def test_arrow_with_fields_and_without_rows():
    auto = toy_model("auto")
    table = auto.segment_arrow(pa.array(TEXTS), fields="pos", mode="index", **BOTH)
    assert table.column_names == ["words", "pos", "terms", *list(expected())[1:]]
    assert table["sentences"].to_pylist() == expected()["sentences"]
    empty = auto.segment_arrow(pa.array([], pa.string()), **BOTH)
    assert empty.schema == auto.segment_arrow(pa.array(TEXTS), **BOTH).schema


@pytest.mark.parametrize("kind", ["table", "splits", "stream", "untyped stream"])
def test_datasets(kind):
    dataset = datasets.Dataset.from_dict({"text": TEXTS})
    given = {
        "table": dataset,
        "splits": datasets.DatasetDict(train=dataset),
        "stream": dataset.to_iterable_dataset(),
        "untyped stream": datasets.IterableDataset.from_generator(dataset.to_list().__iter__),
    }[kind]
    result = tokenizer_ext.segment_dataset(given, "auto", **BOTH)
    rows = list(result["train"] if kind == "splits" else result)
    assert {name: [row[name] for row in rows] for name in expected()} == expected()


def test_spacy(tmp_path):
    text = "  猫が鳴いた。 \n「犬だ。鳥だ。」と言った。終わり"
    for annotate in (False, True):
        nlp = spacy_ws.blank("ja", annotate=annotate, sentences=True)
        nlp.to_disk(tmp_path)
        for copied in (nlp, spacy.load(tmp_path), pickle.loads(pickle.dumps(nlp))):
            doc = copied(text)
            assert [one.text.strip() for one in doc.sents] == toy_model("ja").sentences(text)
            assert "".join(one.text_with_ws for one in doc.sents) == text
            assert doc.has_annotation("LEMMA") == annotate
    assert list(nlp("").sents) == []
    assert [one.text for one in nlp("猫").sents] == ["猫"]
    assert nlp.evaluate([Example(nlp.make_doc(text), doc)])["sents_f"] == 1
    assert not spacy_ws.blank("ja")(text).has_annotation("SENT_START")


@pytest.fixture
def run(cli):
    def output(*arguments):
        code, printed, errors = cli(*arguments)
        assert code == 0, errors
        return printed

    return output


def test_the_command(run, write):
    path = write("in.txt", "猫だ。 犬だ。\n\nIt rains.\n")

    def lines(*options):
        return run("segment", path, *options).splitlines()

    assert lines("--sentences") == ["猫 だ 。", "犬 だ 。", "", "It rains ."]
    assert lines("--sentences", "--terms") == ["猫 だ", "犬 だ", "", "it rains"]
    assert lines("--detect-language")[1:] == ["und\t0.0\t", "und\t1.0\tIt rains ."]
    assert [one[:3] for one in lines("--detect-language", "--sentences")][:2] == ["ja\t"] * 2
    row = json.loads(lines("--format", "jsonl", "--sentences", "--detect-language")[0])
    assert row == {"text": TEXTS[0], **{name: own[0] for name, own in expected().items()}}
    conllu = run("segment", path, "--format", "conllu", "--sentences", "--detect-language")
    assert conllu.count("# sent_id = 1-") == conllu.count("# language = ja") == 2
    read = spacy_ws.load_corpus(write("out.conllu", conllu))
    assert list(read["text"]) == ["猫だ。", "犬だ。", "It rains."]


def test_the_command_on_tables(run, write, tmp_path):
    path = write("in.jsonl", "\n".join(json.dumps({"text": text}) for text in TEXTS))
    options = "segment", path, "--column", "text", "--sentences", "--detect-language"
    for kind in ("parquet", "csv", "xlsx"):
        run(*options, "--format", kind, "-o", tmp_path / f"out.{kind}")
    assert parquet.read_table(tmp_path / "out.parquet").to_pydict() == {"text": TEXTS, **expected()}
    with open(tmp_path / "out.csv", encoding="utf-8-sig", newline="") as file:
        first, second, *_ = csv.DictReader(file)
    assert (first["sentences"], first["language"], second["language"]) == (
        "猫だ。\n犬だ。",
        "ja",
        "",
    )
    assert float(first["language_score"]) == expected()["language_score"][0]
    sheet = pytest.importorskip("openpyxl").load_workbook(tmp_path / "out.xlsx").active
    assert [cell.value for cell in sheet[2]][2:] == [
        "猫だ。\n犬だ。",
        "ja",
        float(first["language_score"]),
    ]


STORY = (
    "朝早く起きて駅まで歩いた。電車はとても混んでいた。会社に着くと同僚が待っていた。"
    "昼には近くの店でうどんを食べた。午後は長い会議が二つあった。夜は図書館で本を借りた。"
)


@pytest.fixture
def datatrove():
    return pytest.importorskip("datatrove.data", reason="needs the datatrove extra")


def test_gopher_filters(datatrove):
    from datatrove.pipeline.filters import GopherQualityFilter, GopherRepetitionFilter

    words = tokenizer_ext.datatrove_tokenizer("auto")
    quality = GopherQualityFilter(
        min_doc_words=30, min_avg_word_length=1, stop_words=["に", "は"], language=words
    )
    repetition = GopherRepetitionFilter(top_n_grams=[(3, 0.3)], language=words)
    texts = [STORY, "短い文には足りない。", "猫には魚をあげる。" * 20]
    documents = [datatrove.Document(text, str(k)) for k, text in enumerate(texts)]
    assert [one.id for one in quality.run(documents)] == ["0", "2"]
    assert [one.id for one in repetition.run(documents[::2])] == ["0"]


def test_minhash_in_two_processes(datatrove, tmp_path):
    from datatrove.executor import LocalPipelineExecutor
    from datatrove.pipeline import dedup

    other = "他昨天去了北京，参观了很多博物馆。晚上和朋友一起吃了烤鸭，然后坐火车回家。"
    documents = [
        datatrove.Document(text, str(k))
        for k, text in enumerate([STORY, other, STORY.replace("借りた", "返した")])
    ]
    config, words = dedup.MinhashConfig(), tokenizer_ext.datatrove_tokenizer("auto")
    signed, paired, removed = (str(tmp_path / name) for name in ("signed", "paired", "removed"))
    signature = dedup.MinhashDedupSignature(signed, config, language=words)
    logs = str(tmp_path / "logs")
    LocalPipelineExecutor([documents, signature], 1, 2, logs, start_method="spawn").run()
    for rank in range(config.num_buckets):
        dedup.MinhashDedupBuckets(signed, paired, config=config).run(None, rank, config.num_buckets)
    dedup.MinhashDedupCluster(paired, removed, config).run()
    kept = [one.id for one in dedup.MinhashDedupFilter(removed).run(documents)]
    assert kept in (["0", "1"], ["1", "2"])


def test_datatrove_gets_sentences_and_small_copies(datatrove):
    from datatrove.utils.text import split_into_sentences

    words = tokenizer_ext.datatrove_tokenizer()
    assert split_into_sentences("猫だ。 犬だ。", words) == ["猫だ。", " 犬だ。"]
    assert len(pickle.dumps(copy.deepcopy(words))) < 200
    own = tokenizer_ext.datatrove_tokenizer(toy_model("lm").with_words(["猫だ"]))
    assert pickle.loads(pickle.dumps(own)).word_tokenize("猫だ") == ["猫だ"]
