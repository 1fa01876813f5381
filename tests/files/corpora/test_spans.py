"""Entities that are marked by offsets or by character, as examples and as partial labels."""

import json

import pytest
import spacy
from spacy.tokens import DocBin

import spacy_ws
from spacy_ws import InputError
from spacy_ws.pipeline.readers import spans_reader

TEXT = "😀王明访问北京市政府 New York"
SPANS = [(1, 3, "PER"), (5, 6, "LOC"), (11, 19, "LOC")]
BIO = "😀 O\n王 B-PER\n明 I-PER\n访 O\n问 O\n北 B-LOC\n京 O\n市 O\n政 O\n府 O\n"
BIO += "  O\nNew B-LOC\nYork I-LOC\n"


def objects(start, end):
    return [{"id": 7, start: a, end: b, "label": label} for a, b, label in SPANS]


FILES = {
    "doccano": {"id": 1, "text": TEXT, "label": SPANS, "Comments": []},
    "doccano, older": {"data": TEXT, "labels": SPANS[::-1]},
    "doccano, with relations": {"text": TEXT, "entities": objects("start_offset", "end_offset")},
    "Prodigy": {
        "text": TEXT,
        "spans": objects("start", "end"),
        "tokens": [{"text": TEXT, "start": 0, "end": 19, "id": 0}],
        "answer": "accept",
    },
    "spaCy's examples": [TEXT, {"entities": SPANS}],
    "with spaces and a repeat": {"text": TEXT, "label": [*SPANS[:2], SPANS[0], (10, 19, "LOC")]},
}
FILES = {name: json.dumps(row) + "\n" for name, row in FILES.items()}
FILES["BIO"] = BIO
FILES["BMES, with tabs"] = (
    BIO.replace("I-", "E-").replace("北 B", "北 S").replace(" ", "\t").replace("\t\tO", " \tO")
)
FILES["IOB1, from Windows"] = "\ufeff" + BIO.replace("B-", "I-").replace("\n", "\r\n")


def read(path, nlp=None, **options):
    return list(spans_reader(str(path), **options)(nlp or spacy_ws.blank("zh")))


@pytest.mark.parametrize("content", FILES.values(), ids=FILES)
def test_no_entity_is_lost(write, caplog, content):
    (example,) = read(write("a.txt", content))
    assert example.reference.text == example.predicted.text == TEXT
    assert [(e.start_char, e.end_char, e.label_) for e in example.reference.ents] == SPANS
    assert "U-LOC" in example.get_aligned_ner() and None not in example.get_aligned_ner()
    assert "1 of 3 entities needed a cut" in caplog.text


def test_the_input_can_keep_the_tokenizers_words(write):
    path, nlp = write("a.jsonl", FILES["doccano"]), spacy_ws.blank("zh", annotate=True)
    assert "北京" in [token.text for token in read(path, cut_input=False)[0].predicted]
    assert all(token.pos_ for token in read(path, nlp)[0].predicted)


def test_categories_and_prodigys_answers(write):
    rows = [
        {"text": "好吃", "label": ["good"]},
        {"text": "难吃", "accept": ["bad"], "answer": "accept"},
        {"text": "一般", "cats": {"good": 0.5, "bad": 0.5}},
        {"text": "不好", "label": "good", "answer": "reject"},
        {"text": "略过", "accept": ["bad"], "answer": "ignore"},
    ]
    found = read(write("a.jsonl", "\n".join(map(json.dumps, rows))))
    assert [one.reference.cats for one in found] == [
        *[{"good": 1, "bad": 0}, {"good": 0, "bad": 1}, {"good": 0.5, "bad": 0.5}, {"good": 0}]
    ]
    assert not found[0].reference.has_annotation("ENT_IOB")


def test_a_doc_bin_with_other_words(tmp_path):
    doc = spacy.blank("zh")("去北京")  # by character
    doc.ents, doc.cats = [doc.char_span(1, 2, "LOC")], {"trip": 1.0}
    DocBin(docs=[doc]).to_disk(tmp_path / "a.spacy")
    (example,) = read(tmp_path / "a.spacy")
    assert (example.reference.ents[0].text, example.reference.cats) == ("北", {"trip": 1})


@pytest.mark.parametrize(
    ("bad", "message"),
    [
        ('{"text": "北京", "label": [[0, 3, "LOC"]]}', "no part of a text of 2 characters"),
        ('{"text": "北京", "label": [[1, 1, "LOC"]]}', "no part of"),
        ('{"text": "北京", "label": [[-1, 1, "LOC"]]}', "no part of"),
        ('{"text": "😀京", "label": [[2, 3, "LOC"]]}', "emoji as one character"),
        ('{"text": "北京市", "label": [[0, 2, "A"], [1, 3, "B"]]}', "0-2 '北京' .* overlap"),
        ('{"text": "北京", "label": [[0, 2, "A"], [0, 2, "B"]]}', "overlap"),
        ('{"text": "北 京", "label": [[1, 2, "LOC"]]}', "only whitespace"),
        ('{"text": "北京", "label": [["0", "2", "LOC"]]}', "whole start and end"),
        ('{"text": "北京", "spans": [{"start": 0, "end": 2}]}', "and a label"),
        (
            '{"text": "北京", "spans": [{"start": 0, "end": 1, "label": "A", "text": "京"}]}',
            "it says",
        ),
        ('{"content": "北京", "label": []}', 'expected "text"'),
        ('{"text": "北京", ', "not valid JSON"),
    ],
)
def test_bad_offsets_name_their_line(write, bad, message):
    path = write("a.jsonl", f"{FILES['doccano']}\n{bad}\n")
    for use in (read, lambda path: spacy_ws.train("pointwise", path, base="lo")):
        with pytest.raises(InputError, match=f"a.jsonl, line 3: .*{message}"):
            use(path)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("王 B-PER\n明 I-PER\n\n来 O\n了 E-PER\n", "line 4: '了' is marked E-PER"),
        ("王 B-PER\n明 PER\n", "line 2: expected a character and a label"),
        ('[\n{"text": "北京"}\n]', "one JSON array"),
        ('{"text": "北京", "tags": [[0, 2, "LOC"]]}\n', "marks no entities and no categories"),
        ("", "holds no texts"),
    ],
)
def test_other_mistakes(write, content, message):
    with pytest.raises(InputError, match=message):
        read(write("a.txt", content))


@pytest.mark.parametrize("base", ["zh", "zh-coarse"])
@pytest.mark.parametrize("kind", ["doccano", "Prodigy", "BIO"])
def test_the_tokenizer_learns_the_edges(cli, write, tmp_path, base, kind):
    path = write("a.txt" if kind == "BIO" else "a.jsonl", FILES[kind])
    assert cli("train", "pointwise", path, "--base", base, "-o", tmp_path / "m.sws").code == 0
    model = spacy_ws.load(tmp_path / "m.sws")
    assert "北" in model.segment(TEXT) and "北" not in spacy_ws.load(base).segment(TEXT)
    assert model.segment("他们访问学校") == ["他们", "访问", "学校"]


def test_rows_in_memory_and_other_uses_of_such_a_file(write):
    row = {"text": "ແມວນອນ", "label": [[0, 3, "X"]]}
    assert spacy_ws.train("pointwise", [row], base="lo").segment("ແມວນອນ")[0] == "ແມວ"
    path = write("a.jsonl", FILES["doccano"])
    assert spacy_ws.load_corpus(path)["words"] == [[]]
    with pytest.raises(InputError, match="`train pointwise --base` learns from them"):
        spacy_ws.train("pointwise", write("a.txt", BIO.split("  O")[0]))
