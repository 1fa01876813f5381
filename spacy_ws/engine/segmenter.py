"""The interface that every method stands behind."""

import copy
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, Literal, TypeVar, overload

from spacy_ws.engine.columns import Columns
from spacy_ws.engine.fields import checked_mode, checked_style, field_names, pos_bits
from spacy_ws.engine.opener import Opener, reporting_damage
from spacy_ws.engine.optional import only_in
from spacy_ws.engine.plan import Engine
from spacy_ws.engine.token import Entity
from spacy_ws.storage.model import Model
from spacy_ws.storage.model_file import ModelFile, decode_model, encode_model
from spacy_ws.storage.section import Section
from spacy_ws.support.errors import InputError
from spacy_ws.support.output import PathLike, atomic_output
from spacy_ws.support.parallel import map_all
from spacy_ws.text.canonical import composed_terms, is_composed

if TYPE_CHECKING:
    import pyarrow as pa

    from spacy_ws.engine.utf8.lists import ListReader

UserWord = str | Sequence[str] | Mapping[str, Any]
Self = TypeVar("Self", bound="Segmenter")
COMBINED = "combined"  # in place of a method
_TEXTS_PER_TASK = 512


class Segmenter(Opener):
    """Splits text into words. Get one from `spacy_ws.load` or `spacy_ws.train`.

    A segmenter is immutable, deterministic, safe to share between threads, and pickles.
    """

    __slots__ = ()

    def spans(self, text: str) -> list[tuple[int, int]]:
        """The start and end of each word, in code points."""
        return self._engine.spans(text)

    def tag(self, text: str) -> list[tuple[str, str]]:
        """Each word with its tag."""
        if "tag" not in fields_of(self):
            raise InputError(
                "the model was trained without tags; `spacy-ws train tagger` adds them"
            )
        return [(token.text, token.tag or "") for token in self.tokens(text)]

    def furigana(self, text: str) -> list[tuple[str, str | None]]:
        """Pieces that join to the text, each with what is written over it, or None.

        Japanese has hiragana over its kanji and numbers, and each Chinese character has its pinyin
        or Jyutping.
        """
        if self._furigana is None:
            self._require_readings()
            self._furigana = self._open_furigana()
        return self._furigana.pieces(text)

    def romanize(self, text: str, style: str | None = None, *, sandhi: bool = False) -> str:
        """The text in Hepburn, pinyin or Jyutping, with spaces between its words.

        `style` says how tones are written: "marks", "digits" or "none", or "initials" for only each
        syllable's first letter. `sandhi` changes Mandarin's tones as speech does.
        """
        if self._romanizer is None:
            self._require_readings()
            self._romanizer = self._open_romanizer()
        return self._romanizer.romanize(text, checked_style(style), sandhi)

    @overload
    def terms(
        self,
        text: str,
        *,
        mode: str | None = None,
        pos: Iterable[str] | None = None,
        offsets: Literal[False] = False,
    ) -> list[str]: ...

    @overload
    def terms(
        self,
        text: str,
        *,
        mode: str | None = None,
        pos: Iterable[str] | None = None,
        offsets: Literal[True],
    ) -> list[tuple[str, int, int]]: ...

    def terms(
        self,
        text: str,
        *,
        mode: str | None = None,
        pos: Iterable[str] | None = None,
        offsets: bool = False,
    ) -> list[Any]:
        """The lower-case normal forms of the words of both grains, without signs.

        For search, give documents the mode "index", and what people type "query". For topic
        models, the mode "content" gives the lemmas of only the content words, in one grain.
        `pos` keeps only those parts of speech. With `offsets`, each is (term, start, end).
        """
        if not is_composed(text) and self._composes_terms():
            again = partial(self.terms, mode=mode, pos=pos, offsets=offsets)
            return composed_terms(again, text, offsets)
        if mode is not None:
            if mode != "index":
                checked_mode(mode)
            wanted = None if pos is None else pos_bits(pos, labelling_engine(self).fields)
            finder = self._search if mode != "content" else None
            return (finder or self._term_finder(mode)).terms(text, mode == "query", wanted, offsets)
        if self._terms is None:
            labelling_engine(self)  # which reports its own damage
            with reporting_damage():
                self._terms = self._open_terms()
        return self._terms.terms(text, pos, offsets)

    @overload
    def sentences(self, text: str, *, offsets: Literal[False] = False) -> list[str]: ...

    @overload
    def sentences(self, text: str, *, offsets: Literal[True]) -> list[tuple[str, int, int]]: ...

    def sentences(self, text: str, *, offsets: bool = False) -> list[Any]:
        """Exact substrings that cover all but the whitespace between them, and cut no word.

        With `offsets`, each is (sentence, start, end).
        """
        return (self._sentences or self._sentence_cutter()).pieces(text, offsets)

    def entities(self, text: str) -> list[Entity]:
        """The people, places and organisations, in order, with the kinds "PER", "LOC" and "ORG"."""
        return (self._entities or self._entity_reader()).entities(text)

    def keywords(
        self, texts: str | Iterable[str], top: int = 10, *, stop_words: Iterable[str] = ()
    ) -> list[tuple[str, float]]:
        """The words and short phrases that one text or many are about, best first, with scores."""
        return (self._keywords or self._keyword_finder()).keywords(texts, top, stop_words)

    def detect_language(self, text: str) -> tuple[str | None, float]:
        """The code of the language that most of `text` is in, and the chance that this is right.

        The code is None for a language that the model lacks. Without letters, it is (None, 0).
        """
        return (self._detector or self._language_detector()).detect(text)

    def languages(self, text: str) -> list[tuple[str, int, int]]:
        """The stretches of `text`, each with the language of the model that cuts it, or "xx"."""
        if not isinstance(text, str):
            raise TypeError(f"expected text as a str, got {type(text).__name__}")
        return [(self._model.language or "xx", 0, len(text))] if text else []

    def segment_batch(self, texts: Iterable[str], n_threads: int = 1) -> list[list[str]]:
        """The words of each text, in order."""
        if isinstance(texts, str):
            raise TypeError("expected a list of texts, got one str; use segment(text)")
        texts = tuple(texts)
        tasks = (texts[at : at + _TEXTS_PER_TASK] for at in range(0, len(texts), _TEXTS_PER_TASK))
        results = map_all(self._engine.segment_all, tasks, n_threads)
        return [words for result in results for words in result]

    def segment_arrow(
        self,
        strings: "pa.Array | pa.ChunkedArray",
        n_threads: int = 1,
        *,
        fields: str | Iterable[str] | None = None,
        mode: str | None = None,
        sentences: bool = False,
        detect_language: bool = False,
        entities: bool = False,
        romanize: bool | str = False,
        sandhi: bool = False,
    ) -> "pa.Array | pa.ChunkedArray | pa.Table":
        """A pyarrow list<string> array, chunked if `strings` is. Nulls stay null.

        With any other option, a table of columns: "words", one for each of those fields of tokens,
        "terms" in that mode, "sentences", "language" with "language_score", "entities", and
        "romanized". `romanize` is True or a style.
        """
        from spacy_ws.engine.utf8.arrow import annotate_arrow, segment_arrow

        options = (mode, sentences, detect_language, entities, romanize, sandhi)
        wanted = Columns.checked(fields or (), *options)
        if fields is None and wanted == Columns():
            return segment_arrow(self._engine, strings, n_threads)
        if wanted.romanize:
            self._require_readings()
        return annotate_arrow(
            partial(list_reader, self, wanted),
            strings,
            wanted,
            (self._detector or self._language_detector()) if detect_language else None,
            (self._entities or self._entity_reader()) if entities else None,
            partial(self.romanize, style=wanted.style, sandhi=sandhi) if wanted.romanize else None,
            n_threads,
        )

    @only_in("pointwise")
    def probabilities(self, text: str) -> list[float]:
        """Item i is the probability of a boundary between `text[i]` and `text[i + 1]`.

        It is exactly 0 or 1 where whitespace, a grapheme cluster, a rule or a user word decides.
        Only pointwise models have this method, as the bundled ones for single languages are.
        """
        raise NotImplementedError

    @only_in("lm")
    def nbest(self, text: str, n: int = 5) -> list[tuple[list[str], float]]:
        """Up to `n` segmentations, best first, each with its natural log probability.

        Only models of the method "lm" have this method.
        """
        raise NotImplementedError

    @only_in("lm")
    def sample(
        self, text: str, n: int = 1, *, alpha: float = 1.0, seed: int | None = None
    ) -> list[list[str]]:
        """Draw `n` segmentations in proportion to their probability to the power `alpha`.

        Only models of the method "lm" have this method.
        """
        raise NotImplementedError

    def with_words(self: Self, words: Iterable[UserWord], force: bool = True) -> Self:
        """A new segmenter that keeps each str whole and splits each tuple into its pieces.

        Matching goes left to right, and the longest match at each place wins. Without `force`,
        they are hints: taken only where the context allows, in any letter case and Han script.
        A word may also be a dict of "word" and any fields of a token, such as "tag" and "reading",
        or the "kind" of entity that it is.
        """
        if isinstance(words, (str, os.PathLike)):
            raise TypeError(
                "expected a list of words, not one str or path; spacy_ws.load_words reads a file"
            )
        return self._with_words(words, force)

    def coarse(self: Self) -> Self:
        """A new segmenter that joins this one's words into those that people would look up."""
        return self._coarse()

    def precise(self: Self) -> Self:
        """A new segmenter that takes a second opinion on doubtful gaps: slower, and more right."""
        return self._precise()

    def info(self) -> dict[str, Any]:
        """Its `method`, `options` and `sources`, and counts of `user_words` and any `hints`.

        A model with a grouping also says whether it is `coarse`, one with a second opinion whether
        it is `precise`, and one with a tagger lists the `fields` of its tokens.
        """
        return {
            "method": self._model.method,
            "options": copy.deepcopy(self._model.options),
            "sources": copy.deepcopy(self._model.sources),
            **self._stage_info(),
        }

    def to_bytes(self) -> bytes:
        """The contents of the model file, user words included."""
        return encode_model(self._model.write())

    def save(self, path: PathLike) -> None:
        """Write the model file. If that fails, any file already at `path` stays whole."""
        data = self.to_bytes()
        with atomic_output(path) as file:
            file.write(data)

    @classmethod
    def _unpickle(cls: type[Self], data: bytes) -> Self:
        return read_segmenter(cls, decode_model(data))

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self)._unpickle, (self.to_bytes(),)

    def __deepcopy__(self: Self, memo: object) -> Self:
        return self

    def __repr__(self) -> str:
        return f"<spacy_ws.Segmenter method={self._model.method!r}>"

    def _require_readings(self) -> None:
        if "reading" not in fields_of(self):
            raise InputError("the model has no readings; the bundled ja, zh and yue have")

    # staged.py and the combined segmenter give these.

    @classmethod
    def _read(cls, file: ModelFile, is_coarse: bool) -> Model:
        raise NotImplementedError

    def _with_words(self: Self, words: Iterable[UserWord], force: bool) -> Self:
        raise NotImplementedError

    def _coarse(self: Self) -> Self:
        raise NotImplementedError

    def _precise(self: Self) -> Self:
        raise NotImplementedError

    def _stage_info(self) -> dict[str, Any]:
        raise NotImplementedError


# The rest of the project's way in. They are no methods, since a segmenter's methods are public.


def model_of(segmenter: Segmenter) -> Model:
    return segmenter._model


def require_single(segmenter: Self, purpose: str) -> Self:
    if segmenter._model.method == COMBINED:
        raise InputError(
            f"{purpose} needs one language's model, such as ja, and not a combined one; "
            "spacy_ws.combine can then put the result with the others"
        )
    return segmenter


def with_sections(segmenter: Self, *sections: Section) -> Self:
    return type(segmenter)(segmenter._model.with_sections(*sections))


def engine_of(segmenter: Segmenter) -> Engine:
    """The one that decides its words. Its only labels are any tags of the kernel's own."""
    return segmenter._engine


def labelling_engine(segmenter: Segmenter) -> Engine:
    """The one with all the model's stages."""
    return segmenter._labelling or segmenter._open_labelling()


def fields_of(segmenter: Segmenter) -> tuple[str, ...]:
    """Those that the model gives to every token that can have them."""
    return field_names(labelling_engine(segmenter).fields)


def list_reader(
    segmenter: Segmenter,
    wanted: Columns,
    allocate: Callable[[int], Any] | None = None,
    engine: Engine | None = None,
) -> "ListReader":
    """Fields come from `engine`, or else from the one with all the stages."""
    from spacy_ws.engine.utf8.lists import ListReader

    return ListReader(
        engine or (labelling_engine(segmenter) if wanted.fields else segmenter._engine),
        wanted,
        segmenter._term_finder(wanted.mode) if wanted.mode else None,
        segmenter._composes_terms(),
        (segmenter._sentences or segmenter._sentence_cutter()) if wanted.sentences else None,
        allocate,
    )


def read_segmenter(method: type[Self], file: ModelFile, is_coarse: bool = False) -> Self:
    """`is_coarse` turns the grouping on, which is quicker now than afterwards."""
    with reporting_damage():
        model = method._read(file, is_coarse)
    return method(model)
