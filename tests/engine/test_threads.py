"""Threads that share what a model fills as it goes. `make sanitize` also looks for races here.

Taking the GIL orders all that came before, and would hide a race. So a reader stays in one long
call without it, while another thread writes.
"""

import random
import time
from concurrent.futures import ThreadPoolExecutor

import pyarrow as pa

import spacy_ws


def test_a_router_opens_an_engine_while_another_thread_is_on_its_way_to_it():
    thai, others = "ฉันชอบแมว" * 300, ["ខ្ញុំចង់ទៅផ្សារ", "ຂ້ອຍມັກແມວ"]
    shared, expected = spacy_ws.load("auto"), spacy_ws.load("auto").segment_batch(others)
    shared.segment(thai)
    with ThreadPoolExecutor(1) as pool:
        late = pool.submit(shared.segment_batch, [thai] * 500 + others)
        time.sleep(0.01)
        assert shared.segment_batch(others) == expected
        assert late.result()[-2:] == expected


def test_the_word_cache_is_read_while_other_threads_fill_it():
    rng, shared = random.Random(0), spacy_ws.load("ja")
    words = ["".join(rng.choices("アカサタナハマヤラワ", k=4)) for _ in range(3000)]
    columns = [pa.array(f"{rng.choice(words)}を見た。" for _ in range(6000)) for _ in range(2)]

    def lemmas(model, column):
        return model.segment_arrow(column, fields=["lemma"])

    lemmas(shared, pa.array(["猫"]))  # which opens the labellers
    with ThreadPoolExecutor(2) as pool:
        found = list(pool.map(lemmas, [shared] * 2, columns))
    assert found == [lemmas(spacy_ws.load("ja"), column) for column in columns]


def test_a_search_is_read_while_other_threads_open_members_and_remember_words():
    rng, shared = random.Random(0), spacy_ws.load("auto")
    words = ["".join(rng.choices("アカサタナハマヤラワ", k=4)) for _ in range(1000)]
    rows = [[f"{rng.choice(words)}を見た。" for _ in range(2000)] + ["ฉันชอบแมว"] for _ in range(2)]
    columns = [pa.array(rows[0]), pa.array(reversed(rows[1]))]

    def terms(model, column):
        return [model.segment_arrow(column, mode=mode) for mode in ("index", "content")]

    terms(shared, pa.array(["猫だ"]))
    with ThreadPoolExecutor(2) as pool:
        found = list(pool.map(terms, [shared] * 2, columns))
    assert found == [terms(spacy_ws.load("auto"), column) for column in columns]
