"""The tagger and its lexicon, against plain statements of what they do."""

import random
from functools import cache

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import spacy_ws
from spacy_ws.engine import traits
from spacy_ws.engine.fields import FIELDS, POS_NAMES
from spacy_ws.engine.segmenter import model_of
from spacy_ws.stages.lexicon.packing import Analysis, Listing, Packer
from spacy_ws.stages.lexicon.section import LexiconSection
from spacy_ws.stages.tagger._learner import WEIGHT_SCALE, Learner
from spacy_ws.stages.tagger._tagger import (
    COMPOUND_STEP,
    ENTRY_STEP,
    GUESS_STEP,
    MOST_OPEN,
    POS_STEP,
)
from spacy_ws.stages.tagger.fitting import TRUTH
from spacy_ws.stages.tagger.section import TaggerSection
from spacy_ws.stages.tagger.templates import template_table
from spacy_ws.storage.trie import trie_tables
from spacy_ws.text.characters import KIND_COUNT
from spacy_ws.text.spelling import plain_reading
from spacy_ws.text.units import to_units

WORDS = ["山", "川", "あい", "アイウ", "走っ", "山川あ", "、"]
TAGS = ["", *(f"t{number}" for number in range(1, 90))]
SIZE, EDGE = 1 << 10, 0xFFFFFFFF
strings = st.text("山あいアイ𠮷", min_size=1, max_size=4)


@cache
def base():
    rng = random.Random(0)
    return spacy_ws.train("lm", [rng.choices(WORDS, k=8) for _ in range(100)], rules=False)


@cache
def random_annotation(seed):
    rng, packer, listings = np.random.default_rng(seed), Packer(None), {}
    for word in WORDS[1:-1]:
        tags = rng.integers(
            1, len(TAGS) if seed % 2 else 5, rng.integers(1, 4 if seed % 3 else 20)
        ).tolist()
        analyses = [
            Analysis(tag, f"{word[:-1]}{rank}", f"n{rank}", f"ヨ{rank}", int(rng.integers(16)))
            for rank, tag in enumerate(tags)
        ]
        listings[word] = Listing(analyses, rng.random() < 0.4, int(rng.integers(9)))
        packer.put(word, listings[word])
    open_tags = np.zeros((KIND_COUNT, MOST_OPEN), np.uint16)
    open_tags[:, :3] = [rng.permutation(4)[:3] + 1 for _ in range(KIND_COUNT)]
    tagger = TaggerSection(
        weights=rng.integers(-99, 99, SIZE).astype(np.int8),
        templates=template_table(),
        open_tags=open_tags,
        compound_tags=np.pad([2, 4, 1], (0, MOST_OPEN - 3)).astype(np.uint16),
        pos_choices=np.array(
            [0, *np.resize([0b10, 0b1100, 0b110010, 1 << 5 | 1 << 17], 89)], np.uint32
        ),
        irregular=trie_tables({}),
        fields=list(FIELDS),
        tags_coarse_words=False,
        norms_need_context=True,
    )
    return (
        tagger,
        packer.pack(LexiconSection, TAGS, [0, *np.resize([1, 2, 4, 5], 89).tolist()]),
        listings,
    )


def mix(*values):
    state = 1
    for value in values:
        state = (state ^ value) * 0x9E3779B97F4A7C15 % 2**64
    return state >> 32


def traits_of(word, listing):
    codes, kinds = list(map(ord, word)), set(to_units(word, False).kind.tolist())
    identity, evidence = 0, listing.evidence if listing else 0
    for code in codes:
        identity = mix(identity, code)
    profile = mix(evidence, min(kinds))
    if listing and not listing.is_open:
        first, second, *_ = *dict.fromkeys(analysis.tag for analysis in listing.analyses), 0
        profile = first << 16 | second
    is_doubled = word[-2:] == word[-1] * 2
    return {
        traits.IDENTITY: identity,
        traits.PROFILE: profile,
        traits.SHAPE: sum(32 << kind for kind in kinds) | min(len(word), 5) << 2 | is_doubled,
        traits.FIRST: codes[0],
        traits.LAST: codes[-1],
        traits.FIRST_TWO: mix(*codes[:2]) * (len(word) > 2),
        traits.LAST_TWO: mix(*codes[-2:]) * (len(word) > 2),
        traits.EVIDENCE: evidence,
        "kind": min(kinds),
    }


def cells_of(step, words, at, label, slot, prior):
    def trait(offset, name):
        is_inside = 0 <= at + offset < len(words)
        return words[at + offset].get(name, 0) if is_inside or name == traits.NOTHING else EDGE

    cells = [mix(step, prior) + label]
    for number, (own_step, is_by_slot, *parts) in enumerate(template_table().tolist()):
        if own_step == step or (own_step, step) == (ENTRY_STEP, GUESS_STEP):
            site = mix(number, *map(trait, parts[::2], parts[1::2]))
            cells.append(site + (slot if is_by_slot else label))
    return [cell % SIZE for cell in cells]


def entry_step(listing):
    return GUESS_STEP if listing is None or listing.is_open else ENTRY_STEP


def entry_options(tagger, listing, traits):
    options = [(a.tag, rank, a.prior) for rank, a in enumerate(listing.analyses if listing else [])]
    if listing is None or listing.is_open:
        row = np.reshape(tagger.open_tags, (KIND_COUNT, -1))[traits["kind"]].tolist()
        listed = {0, *(tag for tag, _, _ in options)}
        options += [(tag, 32 + tag, 0) for tag in row if tag not in listed]
    return options


def best(tagger, step, words, at, options):
    return max(options, key=lambda o: sum(tagger.weights[c] for c in cells_of(step, words, at, *o)))


def plain_tagging(seed, texts):
    tagger, _, listings = random_annotation(seed)
    words, spelled = [traits_of(text, listings.get(text)) for text in texts], []
    for at, text in enumerate(texts):
        options = entry_options(tagger, listings.get(text), words[at])
        words[at][traits.TAG], slot, _ = best(
            tagger, entry_step(listings.get(text)), words, at, options
        )
        plain = (text, text, plain_reading(text) or None)
        spelled.append(listings[text].analyses[slot][1:4] if slot < 32 else plain)
    for at, word in enumerate(words):
        bits = tagger.pos_choices[word[traits.TAG]]
        options = [(pos, pos, 0) for pos in range(len(POS_NAMES)) if bits >> pos & 1]
        word[traits.POS] = best(tagger, POS_STEP, words, at, options)[0]
    return words, spelled


def annotated(seed, model):
    return type(model)(model_of(model).with_sections(*random_annotation(seed)[:2]))


@given(st.integers(0, 9), st.lists(st.sampled_from(WORDS), max_size=12))
def test_tagger_matches_plain_statement(seed, pieces):
    tokens = annotated(seed, base()).tokens("".join(pieces))
    words, spelled = plain_tagging(seed, [token.text for token in tokens])
    labels = [(POS_NAMES[word[traits.POS]], TAGS[word[traits.TAG]]) for word in words]
    assert [token[3:] for token in tokens] == [a + b for a, b in zip(labels, spelled, strict=True)]


@pytest.mark.parametrize("seed", range(10))
def test_compound_matches_plain_statement(seed):
    pieces = random.Random(seed).sample(["川", "アイウ", "走っ", "あい"], 3)
    text, tagger = "".join(pieces), random_annotation(seed)[0]
    coarse = spacy_ws.train("grouping", base=base(), dictionaries=[[text]])
    (token,) = annotated(seed, coarse).tokens(text)
    (first, middle, last), spelled = plain_tagging(seed, pieces)
    around = [middle, first, traits_of(text, None), last, middle]
    options = [(tag, 32 + tag, 0) for tag in (2, 4, 1)]
    assert token.tag == TAGS[best(tagger, COMPOUND_STEP, around, 2, options)[0]]
    assert token.lemma == pieces[0] + pieces[1] + spelled[2][0]
    readings = [reading for _, _, reading in spelled]
    assert token.reading == ("".join(readings) if all(readings) else None)


@pytest.mark.parametrize("seed", range(5))
def test_a_step_of_the_learner_matches_plain_statement(seed):
    tagger, lexicon, _ = random_annotation(seed)
    tagger = tagger.replace(
        weights=np.asarray(tagger.weights) // 16, pos_choices=np.zeros(len(TAGS), np.uint32)
    )
    word = traits_of("山", None)
    options = entry_options(tagger, None, word)
    cells = [cells_of(GUESS_STEP, [word], 0, *option) for option in options]
    weights, squares = np.array(tagger.weights) / WEIGHT_SCALE, np.full(SIZE, 0.3)
    odds = np.exp([weights[own].sum() for own in cells])
    for own, slope in zip(cells, odds / odds.sum() - [0, 1, 0], strict=True):
        for cell in own if abs(slope) > 0.01 else ():
            squares[cell] += slope**2
            weights[cell] -= 0.1 * slope / np.sqrt(squares[cell])

    truths = np.array([(0, 0, options[1][0], 0, 0)], TRUTH)
    learner = Learner(tagger, lexicon, ["山"], truths.view(np.uint8), 0)
    learner.learn(np.zeros(1, np.int32), np.array([0, 1]), np.array([0]))
    assert learner.rounded_weights().tolist() != tagger.weights.tolist()
    assert np.abs(learner.rounded_weights() - weights * WEIGHT_SCALE).max() < 0.51


@given(strings, strings, strings, st.text("アイハ", min_size=1, max_size=4))
def test_edits_give_back_any_lemma_norm_and_reading(word, lemma, norm, reading):
    listing, packer = Listing([Analysis(1, lemma, norm, reading, 3)], False, 7), Packer(None)
    packer.put(word, listing)
    lexicon = packer.pack(LexiconSection, TAGS, [0] * len(TAGS))
    assert Packer(lexicon).get(word) == listing
    model = model_of(base().with_words([word])).with_sections(random_annotation(0)[0], lexicon)
    assert type(base())(model).tokens(word)[0][5:] == (lemma, norm, reading)
