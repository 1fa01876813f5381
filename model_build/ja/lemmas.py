"""The recipe for telling verbs that are written alike, as よんだ and 行った are."""

import random
from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cache
from itertools import chain
from os.path import commonprefix
from typing import NamedTuple

from model_build.ja.dictionaries import KANJI
from model_build.ja.fairness import as_heard
from model_build.ja.spoken import labelled_spoken
from model_build.label import raw_files, raw_lines
from model_build.recipe import Folders
from spacy_ws.engine.segmenter import Segmenter, model_of, with_sections
from spacy_ws.engine.token import Token
from spacy_ws.stages.lexicon.packing import MOST_ENTRIES, PRIOR_COUNT, Analysis, Packer
from spacy_ws.stages.lexicon.section import LexiconSection
from spacy_ws.stages.senses.fitting import Example, build, fit
from spacy_ws.text.spelling import in_hiragana

WEIGHT_COUNT = 1 << 19
BEFORE, AFTER = 12, 6  # characters of context
MOST_SIGHTINGS = 1500  # of a kind, that are kept
RESPELLED_WEIGHT = 0.5  # people write most verbs in kanji
FLATTENING = 0.8  # the power of a kind's count that is its weight, which helps the rare ones
LEAST_COMMON = 200  # sightings


class Sense(NamedTuple):
    """A verb, whatever its spelling. 取れ may be 取る or 取れる, which have one norm."""

    norm: str
    excess: int  # how much longer its lemma is than the word


def _sense(word: str, lemma: str, norm: str) -> Sense:
    return Sense(norm, len(lemma) - len(word))


Kind = tuple[str, Sense]  # with a spelling


class Sighting(NamedTuple):
    before: str
    token: Token
    after: str


class _Verbs:
    def __init__(self, lexicon: LexiconSection) -> None:
        self.packer, self._tags = Packer(lexicon), lexicon.tag_names
        self.of = cache(self._of)

    def _of(self, word: str) -> dict[int, Analysis]:
        """The entries that are verbs, by rank."""
        listing = self.packer.get(word)
        own = enumerate(listing.analyses if listing else ())
        return {rank: one for rank, one in own if self._tags[one.tag].startswith("動詞")}

    def ranks(self, word: str, sense: Sense) -> set[int]:
        own = self.of(word).items()
        return {rank for rank, one in own if _sense(word, one.lemma, one.norm) == sense}

    def is_ambiguous(self, word: str) -> bool:
        return len({one.norm for one in self.of(word).values()}) > 1

    def add(self, kana: str, token: Token) -> None:
        """The tagger's trainer drops the rare entries of a common word, as 着る for き."""
        listing, (word, _, _, _, tag, lemma, norm, reading) = self.packer.get(kana), token
        if listing and tag and lemma and norm and reading and len(listing.analyses) < MOST_ENTRIES:
            shared = len(commonprefix([word, lemma]))
            kana_lemma = kana.removesuffix(word[shared:]) + lemma[shared:]
            like = next(iter(self.of(kana).values()))  # so that the tagger has no new tag to give
            new = Analysis(like.tag, kana_lemma, norm, reading, PRIOR_COUNT - 1)
            self.packer.put(kana, listing._replace(analyses=[*listing.analyses, new]))
            self.of.cache_clear()


def with_lemmas(folders: Folders, model: Segmenter) -> Segmenter:
    lexicon = model_of(model).get(LexiconSection)
    verbs = _Verbs(lexicon)
    sightings, counts = _sightings(folders, model)
    for (word, sense), (first, *_) in sightings.items():
        kana = in_hiragana(first.token.reading or "")
        if counts[word, sense] >= LEAST_COMMON and verbs.of(kana) and not verbs.ranks(kana, sense):
            verbs.add(kana, first.token)
    model = with_sections(model, verbs.packer.pack(LexiconSection, lexicon.tag_names, lexicon.pos))
    examples = [*_of_text(verbs, sightings, counts), *_by_reading(folders, model, verbs)]
    offered = defaultdict[str, set[int]](set)
    for word, example in examples:
        offered[word].update(example.right)
    section = fit(model, build(offered, WEIGHT_COUNT), (example for _, example in examples))
    return with_sections(model, section)


def _sightings(
    folders: Folders, model: Segmenter
) -> tuple[dict[Kind, list[Sighting]], Counter[Kind]]:
    """Some of each verb, and how many there were."""
    lines = list(chain.from_iterable(map(raw_lines, raw_files(folders).values())))
    random.Random(0).shuffle(lines)
    sightings, counts = defaultdict(list), Counter[Kind]()
    for line in lines:
        for token in model.tokens(line):
            if token.pos == "VERB" and token.lemma and token.norm:
                counts[kind := (token.text, _sense(token.text, token.lemma, token.norm))] += 1
                if counts[kind] <= MOST_SIGHTINGS:
                    before = line[max(token.start - BEFORE, 0) : token.start]
                    sightings[kind].append(Sighting(before, token, line[token.end :][:AFTER]))
    return sightings, counts


def _of_text(
    verbs: _Verbs, sightings: dict[Kind, list[Sighting]], counts: Counter[Kind]
) -> Iterator[tuple[str, Example]]:
    """A verb's kanji shows its lemma, and what comes before it suits all its forms and spellings.

    So 本を読む gives 本をよんだ, and 調査を行う gives 調査を行った. A verb that is left as it was
    keeps the tagger's label.
    """
    rng, sure = random.Random(0), defaultdict[str, list[str]](list)
    for (word, sense), own in sightings.items():
        if KANJI.search(word) and not verbs.is_ambiguous(word):
            sure[sense.norm] += [sighting.before for sighting in own]
    for (word, sense), own in sightings.items():
        kana, total = in_hiragana(own[0].token.reading or ""), counts[word, sense] ** FLATTENING
        for spelling in dict.fromkeys([word, kana]):
            if not (verbs.is_ambiguous(spelling) and (right := verbs.ranks(spelling, sense))):
                continue
            contexts = [(before, after) for before, _, after in own]
            if word != kana:
                lent = rng.sample(sure[sense.norm], min(len(sure[sense.norm]), len(own)))
                contexts += [(before, rng.choice(own).after) for before in lent]
            weight = total / len(contexts) * (1 if spelling == word else RESPELLED_WEIGHT)
            for before, after in contexts:
                yield spelling, Example(before + spelling + after, len(before), right, weight)


def _by_reading(folders: Folders, model: Segmenter, verbs: _Verbs) -> Iterator[tuple[str, Example]]:
    """A verb's reading shows its lemma too. OpenJTalk's are left out: it misreads 行った."""
    for (text, sounds, weight), _ in labelled_spoken(folders.data):
        for word, start, end, *_ in model.tokens(text):
            heard = as_heard("".join(sound or "?" for sound in sounds[start:end]))
            right = {k for k, one in verbs.of(word).items() if as_heard(one.reading) == heard}
            if right and len(right) < len(verbs.of(word)):
                yield word, Example(text, start, right, weight)
