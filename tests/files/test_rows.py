"""A file has the same header and cells, whether it is read as a table or as a word list."""

import pytest

import spacy_ws
from spacy_ws.files.lines import Decoding
from spacy_ws.files.sources import find_sources
from spacy_ws.files.tables.reading import read_table


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.csv", 'word,note\n"子猫" , "a, b"\n小犬,c\n'),
        ("a.csv", 'note, word\n"one\ntwo", 子猫\nc, 小犬\n'),
        ("a.csv", "sep=\t\nnote\tword\na\t子猫\nb\t小犬\n"),
        ("a.tsv", 'word\tnote\tcount\n子猫\t"one\ntwo"\t3\n小犬\t"a\tb"\t2\n'),
        ("a.tsv", 'word\tnote\n子猫\t"\n小犬\t"\n'),
        (
            "a.csv",
            "".join(f"Note {k}: read this\n" for k in range(15)) + "word,count\n子猫,1\n小犬,2",
        ),
        ("a.csv", "Animals,draft\n\nword,count\n子猫,1\n小犬,2\n"),
        ("a.csv", "word\nword,count\n子猫,1\n小犬,2\n"),
    ],
)
def test_tables_and_word_lists_agree(write, name, content):
    path = write(name, content)
    batches = read_table(find_sources(path)[0], "word", Decoding(), lambda count: None)
    assert [text.strip() for batch in batches for text in batch.texts] == ["子猫", "小犬"]
    assert spacy_ws.load_words(path) == ["子猫", "小犬"]


def test_a_quotation_mark_may_be_a_word(write):
    path = write("a.tsv", '"\t5\n猫\t3\n""\t2\n"a""b"\t1\n')
    assert spacy_ws.load_words(path) == ['"', "猫", '""', 'a"b']
