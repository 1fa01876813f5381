"""Symbol grounding beside its controls, on Shogi commentary and on records of another kind."""

import random
from collections.abc import Iterator, Mapping
from itertools import islice
from pathlib import Path
from typing import Any

import spacy_ws
from benchmarks import measure
from benchmarks.adaptation import FOLDS, against_base, folds
from benchmarks.models import DOMAINS
from benchmarks.papers.listings import listing
from spacy_ws.domains.grounding.candidates import Term, ranked
from spacy_ws.domains.grounding.pairs import read_pairs
from spacy_ws.domains.grounding.ranking import FUNCTIONS, Ranker
from spacy_ws.domains.grounding.selection import DevSet
from spacy_ws.domains.grounding.whole import WholeStrings
from spacy_ws.files.corpora.corpus import Corpus
from spacy_ws.files.corpora.sentence import Sentence
from spacy_ws.files.lines import Decoding
from spacy_ws.files.shogi.commentary import shogi_rows
from spacy_ws.files.sources import find_sources

Rankings = Mapping[str, list[Term]]
SHOWN_TERMS = 16
PUBLISHED = ("sum", "average", "max")


def shogi(data: Path) -> list[dict[str, Any]]:
    """The distinct pairs that hold hiragana."""
    rows = shogi_rows(find_sources([data / "shogi/records", data / "shogi/more-records"]))
    distinct = {(row["sfen"], row["text"]): row for row in reversed(list(rows))}
    return [
        row for row in reversed(distinct.values()) if any("ぁ" <= c <= "ゖ" for c in row["text"])
    ]


def contenders(records: Any, base: Any) -> Iterator[tuple[str, Rankings]]:
    ranker = Ranker(read_pairs(records, Decoding()), base, 0)
    sampled = ranker.candidates
    real, shuffled = (ranker.rankings(FUNCTIONS, is_shuffled) for is_shuffled in (False, True))
    by_count = {"sampled": ranked(sampled.names, sampled.counts, sampled.counts)}
    yield "Grounding", real
    yield "Only `learn`", {"learn": real["learn"]}
    yield "Only `whole`", {"whole": real["whole"]}
    yield "Control: contexts shuffled", shuffled
    yield "Control: `learn` without contexts", {"learn": ranker.learned.ranking(None)}
    yield "Control: frequency", by_count | {"all": ranker.strings.ranking_by(ranker.strings.counts)}
    real, shuffled = ({name: own[name] for name in PUBLISHED} for own in (real, shuffled))
    yield "The paper's functions alone", real

    loose = WholeStrings(sampled, base, keeps_phrases=True)
    yield "With phrases: grounding", {**real, "whole": loose.ranking(ranker.contexts(False))}
    yield "With phrases: shuffled", {**shuffled, "whole": loose.ranking(ranker.contexts(True))}
    yield "With phrases: frequency", by_count | {"all": loose.ranking_by(loose.counts)}


def compare(title: str, records: Any, model: str, gold: list[Sentence], general: Path) -> None:
    """Each fold is scored with terms chosen on the others, and `general` with those of them all."""
    base: Any = spacy_ws.load(model)
    parts = [(DevSet(base, rest), DevSet(base, part)) for rest, part in folds(gold)]
    everything, elsewhere = DevSet(base, gold), DevSet(base, list(Corpus(general)))

    def row(name: str, rankings: Rankings) -> list[Any]:
        pairs = [pair for rest, part in parts for pair in part.predict(rest.choose(rankings).terms)]
        function, _, terms = everything.choose(rankings)
        first = " ".join(term.word for term in terms[:SHOWN_TERMS])
        change = f"{100 * elsewhere.gain(terms):+.2f}"
        return [*against_base(name, pairs, base, gold), change, f"{len(terms)}, {function}", first]

    header = ["Terms", "F1", "Gain (95% interval)", "On GSD test", "Chosen", "The first"]
    title = f"{title}: {len(records):,} records, F1 {100 * everything.f1([]):.2f} without terms"
    rows = (row(*contender) for contender in contenders(records, base))
    measure.print_table(f"{title}, {FOLDS}-fold cross-validation", header, rows)


def run(data: Path) -> None:
    gold = list(Corpus(data / "shogi/segmented-dev.txt"))
    compare("Shogi commentary", shogi(data), "ja", gold, data / "ja/gsd-test.conllu")

    rng = random.Random(0)
    listings = [listing(rng) for _ in range(1600)]
    gold = [Sentence.from_words(words) for _, words in listings[:100]]
    records = [record for record, _ in listings[100:]]
    compare("Made-up listings", records, "ja", gold, data / "ja/gsd-test.conllu")

    # Records in which the only context is the kind of text.
    domains = {name: list(Corpus(data / path)) for name, path in DOMAINS.items()}
    records = [{"text": s.text, "kind": name} for name in domains for s in domains[name]]
    gold = [s for sentences in domains.values() for s in islice(sentences, 0, None, 4)]
    compare("Chinese of three kinds", records, "zh", gold, data / "zh/gsdsimp-test.conllu")
