"""Threads that share what a model fills as it goes. `make sanitize` also looks for races here.

The texts are many or long, as only then is the GIL let go. Nothing here needs another library.
"""

import random
import threading
from concurrent.futures import ThreadPoolExecutor

import spacy_ws

THREADS = 4


def at_once(work):
    barrier = threading.Barrier(THREADS)

    def run(number):
        barrier.wait()
        return work(number)

    with ThreadPoolExecutor(THREADS) as pool:
        return list(pool.map(run, range(THREADS)))


def test_a_router_opens_its_engines_while_other_threads_use_them():
    """Each thread starts with another language, and then meets those that the others opened."""
    lines = ["ฉันชอบแมว", "ខ្ញុំចង់ទៅផ្សារ", "ຂ້ອຍມັກແມວ", "ကျွန်တော်စာဖတ်တယ်"]
    batches = [
        [line for line in lines[k:] + lines[:k] for _ in range(120)] * 4 for k in range(THREADS)
    ]
    expected = list(map(spacy_ws.load("auto").segment_batch, batches))
    for _ in range(3):
        shared = spacy_ws.load("auto")
        assert at_once(lambda k, model=shared: model.segment_batch(batches[k])) == expected


def test_the_word_cache_is_read_while_other_threads_fill_it():
    rng, shared = random.Random(0), spacy_ws.load("ja")
    words = [rng.choice("山川田森林海空花") + rng.choice("本村口上下中島野") for _ in range(60)]
    texts = ["".join(f"{rng.choice(words)}を見た。" for _ in range(1500)) for _ in range(THREADS)]
    assert at_once(lambda k: shared.tokens(texts[k])) == list(
        map(spacy_ws.load("ja").tokens, texts)
    )
