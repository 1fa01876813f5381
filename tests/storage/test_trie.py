from hypothesis import given
from hypothesis import strategies as st

from spacy_ws.storage.trie import Trie, find_all, make_trie, trie_tables

LETTERS = "ab語\0𠮷\ud800"
keys = st.lists(st.sampled_from(LETTERS), min_size=1, max_size=6).map("".join)
texts = st.lists(st.sampled_from(LETTERS + "z"), max_size=400).map("".join)


@given(st.dictionaries(keys, st.integers(1, 0xFFFFFF)), texts)
def test_trie_agrees_with_a_dict(values, text):
    trie = make_trie(values)
    uses = {key: value % 100 for key, value in values.items()}
    assert trie.items() == Trie(trie_tables(values, uses=uses), 1 << 24).items() == values
    assert trie.get(text[:3]) == values.get(text[:3], 0)
    expected = [
        [at, len(key), value]
        for key, value in values.items()
        for at in range(len(text))
        if text.startswith(key, at)
    ]
    assert sorted(find_all(trie, text).T.tolist()) == sorted(expected)


def test_more_hits_than_a_sweep_holds():
    values = {"a" * length: length for length in range(1, 256)}
    found = find_all(make_trie(values), "a" * 600).T.tolist()
    assert sorted(found) == [[at, n, n] for at in range(600) for n in range(1, min(256, 601 - at))]


def test_wide_nodes():
    values = {chr(0x4E00 + i % 977) + chr(0x4E00 + i * i % 3001): i for i in range(1, 30_000)}
    assert make_trie(values).items() == values


def test_aliases_share_an_id():
    trie = make_trie({"国家": 7}, {ord("國"): ord("国")})
    assert trie.get("國家") == trie.get("国家") == 7
    assert trie.aliases() == {ord("國"): ord("国")}
