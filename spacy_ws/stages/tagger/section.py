"""The section that holds a tagger's weights."""

from spacy_ws.storage.section import Array, Section, TrieTables, parameter, table, trie_field


class TaggerSection(Section):
    """For each choice, the option whose weights have the greatest sum wins.

    A template is a step, whether it is by slot, and three pairs of an offset and a trait. It hashes
    those traits of the words at those offsets to a site in `weights`. An option's weight lies at
    the site plus its label, or if the template is by slot, plus its rank among the word's entries.
    So one line of the cache serves all the options. For 行っ, as 行く or as 行う:

        template                      site   行く: label 7, slot 0   行う: label 5, slot 1
        tag at -1                     9000   weights[9007]           weights[9005]
        words at -1 and 0, by slot    4200   weights[4200]           weights[4201]

    Sites may collide, and the table holds no words. `open_tags` has a row for each kind of
    character, of the tags that an unknown word may get. `pos_choices` has a bit for each part of
    speech that a tag may have. Without `compound_tags`, a compound gets its last word's tag.
    """

    prefix = "tagger"
    format_version = 2
    survives_training = True

    weights: Array = table("b")
    templates: Array = table("b")
    open_tags: Array = table("H")
    compound_tags: Array = table("H")
    pos_choices: Array = table("I")
    # The words whose norm is not their standard spelling. It is empty if norms need context.
    irregular: TrieTables = trie_field("tagger.irregular")
    fields: list[str] = parameter(list)
    tags_coarse_words: bool = parameter(bool)  # it learned on the words after the grouping
    norms_need_context: bool = parameter(bool)  # some word has two of them
