"""Finds the words whose readings need another look after the tagger."""

import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

from model_build.ja.dictionaries import KANJI, KATAKANA, Source, Tally, commonest, listed, tally
from model_build.ja.fairness import alike
from spacy_ws.engine.segmenter import Segmenter, model_of
from spacy_ws.stages.kana.building import Homograph
from spacy_ws.stages.kana.fitting import Example
from spacy_ws.stages.lexicon.packing import Packer
from spacy_ws.stages.lexicon.section import LexiconSection
from spacy_ws.support.progress import progress
from spacy_ws.text.characters import fold
from spacy_ws.text.spelling import plain_reading

# Weights of examples.
LEAST_MISREAD = 0.18  # for a word to be listed
WELL_SEEN = 2  # for it to be listed all the same, if the lexicon has readings that it never had
LEAST_UNLISTED = 0.6  # for a reading that no dictionary has
LEAST_SHARE = 0.002  # of a word's examples, for any reading
_VOICED, _COMMON, _COMMONEST, _IN_LEXICON, _ANY = (1 << bit for bit in range(5))


def homographs(data: Path, model: Segmenter, examples: Sequence[Example]) -> dict[str, Homograph]:
    """Each has the readings that the examples give it, from the commonest."""
    lexicon = model_of(model).get(LexiconSection)
    packer = Packer(lexicon)
    words = dict(_kana_as_spelled(lexicon, packer))
    seen, misread = _sightings(model, examples)
    for word, counts in seen.items():
        if not (listing := packer.get(word)):
            continue
        of_lemmas = defaultdict(set)
        for analysis in listing.analyses:
            of_lemmas[analysis.lemma].add(analysis.reading)
        in_lexicon = set[str]().union(*of_lemmas.values())
        readings = _with_sources(data, word, counts, in_lexicon)
        is_misread = sum(misread[word][reading] for reading in readings) >= LEAST_MISREAD
        has_unseen = sum(counts.values()) >= WELL_SEEN and not in_lexicon <= set(readings)
        if readings and (is_misread or has_unseen):
            of_inflected = {frozenset(own) for lemma, own in of_lemmas.items() if lemma != word}
            words[word] = Homograph(readings, is_tied=len(of_inflected) > 1)
    return words


def _sightings(
    model: Segmenter, examples: Sequence[Example]
) -> tuple[dict[str, Tally], dict[str, Tally]]:
    """Each word's right readings: in all, and where the model gave another."""
    seen, misread = defaultdict[str, Tally](tally), defaultdict[str, Tally](tally)
    with progress("Finding misread words", len(examples)) as advance:
        for text, sounds, weight in examples:
            for word, start, end, _, tag, _, _, reading in model.tokens(text):
                if KANJI.search(word) and tag != "名詞-数詞" and all(own := sounds[start:end]):
                    right = "".join(filter(None, own))
                    seen[fold(word)][right] += weight
                    misread[fold(word)][right] += weight * (alike(right) != alike(reading or ""))
            advance(1)
    return seen, misread


def _kana_as_spelled(lexicon: LexiconSection, packer: Packer) -> Iterator[tuple[str, Homograph]]:
    """UniDic reads some words in kana as their standard forms. ケ may stand for 箇."""
    for key in lexicon.reader.trie.items():
        if KATAKANA.fullmatch(plain := plain_reading(key.replace("〜", ""))) and key != "ケ":
            listing = packer.get(key)
            if listing and any(analysis.reading != plain for analysis in listing.analyses):
                yield key, Homograph({plain: _ANY}, overrules=True)


def _with_sources(data: Path, word: str, counts: Tally, in_lexicon: set[str]) -> dict[str, int]:
    """Of readings that sound alike, a dictionary's spelling is kept."""
    entries = listed(data).get(word, [])
    known = in_lexicon | {entry.reading for entry in entries}
    common = {entry.reading for entry in entries if entry.source <= Source.COMMON}
    found: dict[str, tuple[str, int]] = {}
    for reading in commonest(counts, LEAST_SHARE):
        unvoiced = unicodedata.normalize("NFD", reading[0])[0] + reading[1:]
        is_known = reading in known or unvoiced in known
        if is_known or (counts[reading] >= LEAST_UNLISTED and "ー" not in reading):
            source = _ANY | _COMMONEST * (not found) | _COMMON * (reading in common)
            source |= _IN_LEXICON * (reading in in_lexicon)
            source |= _VOICED * (unvoiced != reading and unvoiced in known)
            if alike(reading) not in found or (is_known and found[alike(reading)][0] not in known):
                found[alike(reading)] = reading, source
    return dict(found.values())
