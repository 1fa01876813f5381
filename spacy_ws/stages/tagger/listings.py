"""Merges word lists and a corpus into a lexicon, on top of any that the base has."""

import math
import zlib
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from spacy_ws.engine.fields import without_conjugation
from spacy_ws.files.word_lists.entries import WordList
from spacy_ws.stages.lexicon.packing import (
    EVIDENCE_COUNT,
    MOST_ENTRIES,
    PRIOR_COUNT,
    Analysis,
    Listing,
    Packer,
)
from spacy_ws.stages.tagger.tagged import Label, as_label
from spacy_ws.storage.trie import MAX_KEY_LENGTH
from spacy_ws.text.spelling import plain_reading

# A word that the corpus has this often is taken to have shown all its tags.
CLOSING_COUNT = 25
PRIORS_PER_NAT = 2
# An analysis of a word that common is not worth weighing if it is never, or hardly ever, right.
PRUNING_COUNT, LEAST_USE = 300, 0.001


@dataclass(slots=True)
class Draft:
    """What the new data says of one word."""

    listed: list[tuple[Label, float]] = field(default_factory=list)  # each with its count, or 0
    seen: list[tuple[Label, float]] = field(default_factory=list)
    evidence: tuple[str, ...] = ()


def shares_tags(word_list: WordList, tags: Collection[str]) -> bool:
    own = [entry.tag for entry in word_list.entries if entry.tag]
    is_shared = {tag: without_conjugation(tag) in tags for tag in set(own)}
    return 2 * sum(map(is_shared.__getitem__, own)) > len(own)


def draft_words(
    seen: Iterable[tuple[Label, float]],
    lists: Sequence[WordList],
    tags: Collection[str],
    language: str | None,
) -> dict[str, Draft]:
    """A list with these tags gives analyses. The tags of any other are evidence."""
    drafts: defaultdict[str, Draft] = defaultdict(Draft)
    for number, word_list in enumerate(lists):
        is_own = shares_tags(word_list, tags)
        for word, count, tag, lemma, reading, norm, _ in word_list.entries:
            label = as_label(language, word, tag if is_own else "", "", lemma, norm, reading)
            draft = drafts[label.key]
            if any(label[1:]):
                draft.listed.append((label, count or 0))
            if not label.tag:
                draft.evidence += (f"{number} {tag}",)
    for label, count in seen:
        drafts[label.key].seen.append((label, count))
    return {key: draft for key, draft in drafts.items() if 0 < len(key) <= MAX_KEY_LENGTH}


class Listings:
    """Writes words into a packer. `tags` has the number of every tag."""

    def __init__(self, packer: Packer, tags: Mapping[str, int]) -> None:
        self._packer, self._tags = packer, tags
        self.norms_need_context = False
        self.irregular: set[str] = set()  # words with a norm other than themselves

    def fits(self, label: Label, analysis: Analysis) -> bool:
        said = (self._tags[label.tag], label.lemma, label.norm, label.reading)
        return all(not one or one == other for one, other in zip(said, analysis, strict=False))

    def add(self, key: str, draft: Draft, open_tags: Collection[int]) -> Sequence[Analysis]:
        """Returns the word's analyses. Old ones keep their ranks, which have weights."""
        old = self._packer.get(key) or Listing([], is_open=True)
        analyses = list(old.analyses)
        best = max((count for _, count in draft.listed), default=0)
        for label, count in sorted(draft.listed, key=lambda one: (bool(one[0].tag), -one[1])):
            self._include(analyses, label, _prior(count, best))
        listed_count = len(analyses)
        uses = dict.fromkeys(range(listed_count), 0.0)
        for label, count in sorted(draft.seen, key=lambda one: -one[1]):
            if label.tag:
                rank = self._include(analyses, label, 0)
                uses[rank] = uses.get(rank, 0) + count

        is_listed = any(label.tag for label, _ in draft.listed)
        total = sum(uses.values())
        is_open = old.is_open and not is_listed and total < CLOSING_COUNT
        if is_open:
            analyses[listed_count:] = [
                one
                for one in analyses[listed_count:]
                if one.tag not in open_tags
                or one != self._completed(Label(key), analyses[:listed_count], one.tag)
            ]
        elif not old.analyses:
            by_use = sorted(range(len(analyses)), key=lambda rank: -uses[rank])
            least = LEAST_USE * total if total >= PRUNING_COUNT else 0
            analyses = [analyses[k] for k in by_use if analyses[k].tag and uses[k] >= least]
        analyses = analyses[:MOST_ENTRIES]
        evidence = old.evidence or _hashed(draft.evidence)
        if analyses or evidence:
            analyses = analyses or [self._completed(Label(key), [], 0)]
            self._packer.put(key, Listing(analyses, is_open, evidence))
            self.norms_need_context |= self._has_two_norms(key, analyses, is_open)
            if analyses[0].norm != key:
                self.irregular.add(key)
        return analyses

    def _include(self, analyses: list[Analysis], label: Label, prior: int) -> int:
        """The rank of the first analysis that fits, which may be new."""
        for rank, analysis in enumerate(analyses):
            if self.fits(label, analysis):
                return rank
        analyses.append(
            self._completed(label, analyses, self._tags[label.tag])._replace(prior=prior)
        )
        return len(analyses) - 1

    def _completed(self, label: Label, others: Sequence[Analysis], tag: int) -> Analysis:
        """What a label leaves open comes from an analysis of the same lemma, or from the word."""
        lemma = label.lemma or label.key
        alike = (one for one in others if one.lemma == lemma or not (label.lemma or one.tag))
        like = next(alike, Analysis(0, lemma, lemma, plain_reading(label.key)))
        return Analysis(tag, like.lemma, label.norm or like.norm, label.reading or like.reading)

    def _has_two_norms(self, key: str, analyses: Sequence[Analysis], is_open: bool) -> bool:
        norms = {analysis.norm for analysis in analyses}
        return len(norms | {key} if is_open and analyses[0].tag else norms) > 1


def _prior(count: float, best: float) -> int:
    """0 without a count, 1 for a word's commonest analysis, and more for each rarer one."""
    return min(1 + round(PRIORS_PER_NAT * math.log(best / count)), PRIOR_COUNT - 1) if count else 0


def _hashed(evidence: Sequence[str]) -> int:
    hashed = zlib.crc32("\n".join(sorted(set(evidence))).encode(errors="replace"))
    return hashed % (EVIDENCE_COUNT - 1) + 1 if evidence else 0
