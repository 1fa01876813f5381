"""One sitting of questions and answers, whatever shows them."""

import threading
from collections.abc import Callable
from itertools import accumulate, pairwise
from typing import Any

from spacy_ws.domains.learning.learner import Learner
from spacy_ws.domains.learning.questions import Question
from spacy_ws.domains.learning.sampling import sampled
from spacy_ws.domains.learning.tables import AnswerTable
from spacy_ws.engine.segmenter import Segmenter, model_of
from spacy_ws.stages.answers.building import Answer, with_any_number
from spacy_ws.support.errors import InputError
from spacy_ws.text.characters import CLUSTER, fold
from spacy_ws.text.units import to_units

LONGEST_PASTED = 2000  # characters
_MEASURED_CHARACTERS = 30_000


class Session:
    """Questions are ranked again in the background, so that the next never waits for that."""

    def __init__(
        self, learner: Learner, table: AnswerTable, save: Callable[[Segmenter], str]
    ) -> None:
        """`save` writes the finished model, and says where."""
        self._learner, self._table, self._save = learner, table, save
        self._measured = "\n".join(sampled(learner.lines, _MEASURED_CHARACTERS)[0])
        self._first_spans = set(learner.base.spans(self._measured))
        self._model = learner.finished(table.answers)
        self._by_terms = self._changed_share(learner.preview({}))
        self._waiting = learner.questions(table.answers)
        self._question: Question | None = None
        # What each answer replaced, if anything, and the question that it was for.
        self._history: list[tuple[dict[str, Answer], str, Question | None]] = [
            ({}, word, None) for word in table.answers
        ]
        self._lock, self._is_stale = threading.RLock(), threading.Event()
        self.result: str | None = None
        threading.Thread(target=self._keep_ranking, daemon=True).start()

    def state(self, pasted: str = "") -> dict[str, Any]:
        if len(pasted) > LONGEST_PASTED:
            raise InputError(f"paste at most {LONGEST_PASTED:,} characters at a time")
        with self._lock:
            self._question = question = self._question or self._next_question()
            return {
                "language": model_of(self._model).language or "",
                "question": question and {"word": question.word, "count": question.count},
                "examples": [self._shown(*one) for one in question.examples] if question else [],
                "pasted": [self._shown(line) for line in pasted.splitlines() if line.strip()],
                "answered": sum(answer is not None for answer in self._table.answers.values()),
                "latest": self._history[-1][1] if self._history else None,
                "changed": {"terms": self._by_terms, "now": self._changed_share(self._model)},
                "result": self.result,
            }

    def answer(self, word: str, answer: bool | None) -> None:
        with self._lock:
            if self._question is None or self._question.word != word:
                raise InputError("that question is no longer open")
            self._record(word, answer, self._question)
            self._question = None

    def toggle(self, text: str, at: int) -> None:
        """Join the two words that meet at this offset, or cut the one that covers it."""
        with self._lock:
            if len(text) > LONGEST_PASTED or at not in self._open_gaps(text):
                raise InputError("no word can end there")
            spans = self._model.spans(text)
            touching = [span for span in spans if span[0] <= at <= span[1]]
            start, end = self._answered_around(text, at) or (touching[0][0], touching[-1][1])
            edges = {edge for span in spans for edge in span if start < edge < end} ^ {at}
            word, cuts = text[start:end], [start, *sorted(edges), end]
            pieces = tuple(text[first:last] for first, last in pairwise(cuts))
            is_asked = self._question is not None and _key(self._question.word) == _key(word)
            self._record(word, pieces, self._question if is_asked else None)
            self._question = None if is_asked else self._question

    def undo(self) -> None:
        with self._lock:
            if self._history:
                replaced, word, question = self._history.pop()
                if replaced:
                    self._table.set(word, replaced[word])
                else:
                    self._table.forget(word)
                self._question = question or self._question
                self._changed()

    def finish(self) -> None:
        with self._lock:
            self._model = self._learner.finished(self._table.answers)
            self._table.save(self._learner.questions(self._table.answers))
            self.result = self._save(self._model)
            self._is_stale.set()

    def _record(self, word: str, answer: Answer, question: Question | None) -> None:
        answers = self._table.answers
        replaced = {word: answers[word]} if word in answers else {}
        self._table.set(word, answer, question)
        self._history.append((replaced, word, question))
        self._changed()

    def _changed(self) -> None:
        self._table.save()
        self._model = self._learner.preview(self._table.answers)
        self._is_stale.set()

    def _keep_ranking(self) -> None:
        while self._is_stale.wait() and self.result is None:
            with self._lock:
                self._is_stale.clear()
                answers = dict(self._table.answers)
            self._waiting = self._learner.questions(answers)

    def _next_question(self) -> Question | None:
        """The ranking may be a few answers old. What those have changed waits for the next."""
        answered = set(map(_key, self._table.answers))
        open_ones = [one for one in self._waiting if _key(one.word) not in answered]
        return next(filter(self._stands, open_ones), open_ones[0] if open_ones else None)

    def _stands(self, question: Question) -> bool:
        before, word, after = question.examples[0]
        edges = {edge for span in self._model.spans(before + word + after) for edge in span}
        return {len(before), len(before) + len(word)} <= edges

    def _answered_around(self, text: str, at: int) -> tuple[int, int] | None:
        """An earlier split around this offset must be edited, as it would overrule a new one."""
        for word, answer in reversed(self._table.answers.items()):
            start = text.find(word, max(at - len(word) + 1, 0), at + len(word) - 1)
            if isinstance(answer, tuple) and start >= 0:
                edges = {edge for span in self._model.spans(text) for edge in span}
                if edges.issuperset(accumulate(map(len, answer), initial=start)):
                    return start, start + len(word)
        return None

    def _open_gaps(self, text: str) -> list[int]:
        units = to_units(text, rules=False)
        inner = units.start[1:-1][units.gap[1:-1] != CLUSTER].tolist()
        return [at for at in inner if not (text[at - 1].isspace() or text[at].isspace())]

    def _shown(self, before: str, word: str = "", after: str = "") -> dict[str, Any]:
        """Offsets count code points."""
        text = before + word + after
        return {
            "text": text,
            "focus": [len(before), len(before) + len(word)],
            "gaps": self._open_gaps(text),
            "before": [end for _, end in self._learner.base.spans(text)],
            "after": [end for _, end in self._model.spans(text)],
        }

    def _changed_share(self, model: Segmenter) -> float:
        """Of the words that the base model gives for a sample of the text."""
        lost = self._first_spans.difference(model.spans(self._measured))
        return len(lost) / max(len(self._first_spans), 1)


def _key(word: str) -> str:
    return with_any_number(fold(word))
