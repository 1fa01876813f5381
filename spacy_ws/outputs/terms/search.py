"""Terms for an index, and for the queries that are to find its documents."""

from functools import cache, partial

from spacy_ws.engine.fields import pos_number
from spacy_ws.engine.plan import Engine, Spelling
from spacy_ws.outputs.terms import folding, stop_words
from spacy_ws.outputs.terms._index import Indexer
from spacy_ws.outputs.terms._pieces import FUNCTION, QUESTION, PieceReader
from spacy_ws.outputs.terms._remembered import Remembered
from spacy_ws.outputs.terms._search import Search
from spacy_ws.outputs.terms._spellings import OtherKana
from spacy_ws.stages.catalogue import build_engine
from spacy_ws.stages.rules import has_spellings
from spacy_ws.stages.user_words.section import (
    HintsSection,
    UserLabelsSection,
    UserWordsSection,
    WordsSection,
)
from spacy_ws.text.languages import language_record
from spacy_ws.text.spelling import key_of


@cache
def _spellings(
    language: str | None, is_shared: bool, in_user_words: frozenset[int]
) -> tuple[Spelling, Spelling]:
    """A character of a user's word is folded only after the cutting, so that the word is found."""
    early = folding.before_cutting(language)
    late = folding.in_terms(language, is_shared)
    return Spelling({old: early[old] for old in early.keys() - in_user_words}), Spelling(late)


def _roles(language: str | None) -> dict[str, int]:
    lists = ((FUNCTION, stop_words.FUNCTION_WORDS), (QUESTION, stop_words.QUESTION_WORDS))
    return {
        key_of(word, language): role
        for role, words in lists
        for word in words.get(language or "", "").split()
    }


def open_search(engine: Engine, is_shared: bool = False) -> Search:
    """`is_shared` is for a member beside others that read Han. Their terms then have one spelling,
    and its index answers a query that the Chinese member has cut."""
    language = engine.model.language
    inflects = bool(engine.fields) and not language_record(language).is_uninflected
    function_pos = sum(1 << pos_number(name) for name in stop_words.FUNCTION_POS) if inflects else 0
    is_foreign = is_shared and language != "zh"
    foreign_stops = frozenset(key for key in _roles("zh") if len(key) == 1 and is_foreign)

    sections = (engine.model.find(UserWordsSection), engine.model.find(HintsSection))
    alphabet = {code for section in sections if section for code in section.trie.codes}
    plain_terms = None
    if alphabet:
        plain = engine.model.without(WordsSection).without(UserLabelsSection)
        plain_engine = build_engine(plain, engine.kernel, with_labels=True)
        plain_terms = Remembered(open_search(plain_engine, is_shared), is_query=False)
    in_user_words = frozenset(alphabet & folding.before_cutting(language).keys())
    search = partial(
        Search,
        engine,
        PieceReader(engine, _roles(language), function_pos),
        _spellings(language, is_shared, in_user_words),
        inflects or engine.model.find(UserLabelsSection) is not None,
        has_spellings(engine.model),
    )
    queries = search(None)
    indexer = Indexer(
        engine.kernel,
        Remembered(queries, is_query=True),
        plain_terms,
        Remembered(OtherKana(queries), is_query=True) if has_spellings(engine.model) else None,
        inflects or is_foreign,
        foreign_stops,
    )
    return search(indexer)
