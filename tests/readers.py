"""Every reader of users' files behind one call, for property tests and for the fuzzer."""

import io
import json
import tarfile
import zipfile
from contextlib import suppress
from functools import partial
from pathlib import PurePosixPath

import numpy as np
import openpyxl
import pyarrow as pa
from pyarrow import parquet
from safetensors.numpy import save

import spacy_ws
from spacy_ws.files.corpora.corpus import Corpus
from spacy_ws.files.corpora.formats.catalogue import CORPUS_FORMATS
from spacy_ws.files.corpora.sentence import WORD_COLUMNS
from spacy_ws.files.lines import Decoding
from spacy_ws.files.shogi.commentary import shogi_rows
from spacy_ws.files.sources import Source, unpacked
from spacy_ws.files.tables.reading import read_table
from spacy_ws.files.tables.writing import write_table
from spacy_ws.files.word_lists.loading import read_items
from spacy_ws.storage.model_file import HEADER_KEY, checksum, decode_model
from tests import FIXTURES
from tests.files.shogi import records
from tests.files.word_lists.dictionaries import DICTIONARIES


def source(data, name):
    return Source(name, PurePosixPath(name), partial(io.BytesIO, data))


def read_corpus(corpus_format, data):
    for sentence in Corpus(source(data, "a"), corpus_format):
        assert not sentence.words or sentence.spans()
        for name in WORD_COLUMNS:
            assert len(getattr(sentence, name) or sentence.words) == len(sentence.words)
        assert all(0 < at < len(sentence.text) for at in sentence.unknown)


def read_words(name, data):
    for item in read_items([source(data, name)], Decoding(), needs_counts=len(data) % 2 == 0):
        assert all(entry.word for entry in getattr(item, "pieces", [item]))


def read_rows(name, data):
    """Each kind of output has a row for each row of the input."""
    batches = list(read_table(source(data, name), "text", Decoding(), lambda count: None))

    def added_to(batch):
        return {"words": [list(text or "") for text in batch.texts]}

    for kind in ("jsonl", "json", "csv", "tsv", "parquet", "xlsx"):
        written = io.BytesIO()
        write_table(kind, batches, added_to, written.write)
        if kind == "jsonl":
            assert written.getvalue().count(b"\n") == sum(len(batch.texts) for batch in batches)


def read_archive(name, data):
    for member in unpacked(source(data, name)):
        list(Corpus(member))


def read_record(name, data):
    list(shogi_rows([source(data, name)]))


def read_model(header):
    """A model file with this header and, if that is JSON, a checksum to match."""
    stored = decode_model((FIXTURES / "v1/lattice.sws").read_bytes())
    with suppress(ValueError, TypeError, RecursionError):
        fields = json.loads(header)
        fields["checksum"] = checksum(fields, stored.tables)
        header = json.dumps(fields).encode()
    tables = {name: np.array(table) for name, table in stored.tables.items()}
    segmenter = spacy_ws.from_bytes(save(tables, {HEADER_KEY: header.decode(errors="replace")}))
    assert "".join(segmenter.segment("猫と学校")) == "猫と学校"
    segmenter.info()


MODEL_HEADER = {
    "format_version": 1,
    "method": "lattice",
    "options": {"rules": True, "language": "ja"},
    "sources": [{"role": "corpus", "name": "a", "size": 1}],
    "parameters": {
        **{"boundary_weight": 0.05, "is_japanese": True, "tags": ["", ""]},
        **{"sure_score": 307, "sure_katakana_score": 614, "view_count": 1},
    },
}


CORPUS_SAMPLES = {
    "words": "猫 が 好き\n",
    "raw": "猫が好き\n",
    "spans": json.dumps({"text": "a bc", "label": [[0, 3, "X"]], "cats": {"y": 1}}),
    "pos": "20200101-01-001-001/m [猫/n が{ga5}/p]nt\n",
    "kytea": "猫/n/ネコ \\//s\n",
    "slash": "猫/ が/ // 好き\n",
    "pipe": "猫|が\\||好き\n",
    "part": "猫/n|が 好-き?\\-\n",
    "jsonl": json.dumps({"text": "a b", "words": ["a", "b"], "tags": ["x", "y"], "unknown": [1]}),
    "mecab": '猫\t名詞,*,*,*,*,*,猫,ネコ,ネコ\n,\t記号,"a,b"\nが\tガ\tが\t助詞\t\t\nEOS\n',
    "json": json.dumps([{"words": ["a"], "pos": ["X"]}, ["b", "c"]], indent=1),
    "underscore": "猫_N が_P\n",
    "bmes": "図 B-N\n書 M-N\n館 E-N\n\nへ S-P\n",
    "lines": "猫\tN\nが\tP\n\n犬\tN\n",
    "knp": "# S-ID:1\n* -1D\n猫 ねこ 猫 名詞 6 普通名詞 1 * 0 * 0 NIL\nEOS\n",
    "conllu": "# a\n1-2\tab\t_\t_\t_\t_\t_\t_\t_\t_\n1\ta\t_\t_\tN\t_\t_\t_\t_\t_\n\n",
}
# Each reader with a valid file for it.
TARGETS = [
    *((partial(read_corpus, n), CORPUS_SAMPLES[n]) for n in CORPUS_FORMATS if n != "spacy"),
    (partial(read_corpus, "spans"), "王 B-PER\n明 I-PER\n\n来 O\n"),
    (partial(read_corpus, None), "我/B 们/E 好/S\n"),
    (partial(read_corpus, None), CORPUS_SAMPLES["mecab"]),
    *((partial(read_words, name), content) for name, content, _ in DICTIONARIES.values()),
    (partial(read_rows, "a.csv"), 'sep=;\nid;text\n1;"猫\n=と"\n'),
    (partial(read_rows, "a.tsv"), 'id\ttext\n1\t"猫\nと"\n2\t"犬\n'),
    (partial(read_rows, "a"), '{"text": "猫", "n": [{"a": 2.5}]}\n{"text": null}\n'),
    (partial(read_rows, "a.csv"), 'Notes\n\nid, text\n1, "猫, と" ,\n'),
    (partial(read_rows, "a.json"), '[\n {"text": NaN},\n {"text": "猫",\n "n": [1]}\n]'),
    (partial(read_record, "a.csa"), records.CSA),
    (partial(read_words, "a.txt"), "云端 5 n\n大模型 3\n"),
    (partial(read_words, "a.txt"), "書 书 [shu1] /book/\n"),
    (partial(read_words, "a.tsv"), "word\tcount\n猫\t1\n犬\t2.5\n"),
    (partial(read_words, "a.csv"), 'sep=;\n単語;頻度\n"猫";1\n'),
    (partial(read_words, "a.csv"), "猫,1,1,500,名詞,一般\n"),
    (partial(read_record, "a.kif"), records.KIF),
    (partial(read_record, "a.ki2"), records.DIAGRAM + "▲５六金直\n*後\n△５二飛\n"),
    (partial(read_record, "a.jkf"), json.dumps(records.JKF)),
    (read_model, json.dumps(MODEL_HEADER)),
]


def workbook(sheets):
    """From the rows of each sheet."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


def packed(kind):
    """A valid file of a binary kind."""
    file = io.BytesIO()
    if kind == "parquet":
        parquet.write_table(pa.table({"text": ["猫", None]}), file)
    elif kind == "xlsx":
        return workbook({"Sheet": [["text", "n"], ["猫", 1], ["=A2", 2.5]]})
    elif kind == "zip":
        with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr(zipfile.ZipInfo("a.txt"), "猫 が\n")
    else:
        with tarfile.open(fileobj=file, mode="w") as archive:
            archive.addfile(tarfile.TarInfo("a.txt"))
    return file.getvalue()[: 1024 if kind == "tar" else None]


BINARY_TARGETS = [
    (spacy_ws.from_bytes, (FIXTURES / "v2/lm-unigram.sws").read_bytes()),
    (partial(read_rows, "a.parquet"), packed("parquet")),
    *((partial(read, "a.xlsx"), packed("xlsx")) for read in (read_rows, read_words)),
    *((partial(read_archive, f"a.{kind}"), packed(kind)) for kind in ("zip", "tar")),
]


def read_or_refuse(reader, data):
    """Whether it was read. Any other exception is a bug."""
    try:
        reader(data)
    except spacy_ws.SpacyWsError:
        return False
    return True
