"""The sections that hold an entity finder, and the kinds that a user gave to words."""

from spacy_ws.storage.section import Array, Section, TrieTables, table, trie_field


class EntitiesSection(Section):
    """A linear chain over the fine words of a sentence. Each gets one of 13 labels:

        words     他    在    清华    大学    见到    李明
        labels    O     O     B-ORG   E-ORG   O       S-PER

    O is label 0. Each kind then has one for the beginning, the inside and the end of a name, and
    one for a name of a single word. Each feature of a word hashes to a row of `weights`, which has
    a lane for each label, and three to spare. `transitions` has such a row for each label before.
    The labels are those with the greatest sum.

    `listed` is a table of fingerprints, which says in which word lists a run of words is.
    """

    prefix = "entities"
    format_version = 4
    survives_training = True

    weights: Array = table("b")
    transitions: Array = table("b")
    listed: Array = table("I")


class UserKindsSection(Section):
    """A word's value in the trie is its place in `KINDS` plus 2, or 1 if it is no entity.

    A letter shares its id with its other case, and 學 with 学.
    """

    prefix = "kinds"
    format_version = 4
    survives_training = True

    trie: TrieTables = trie_field()
