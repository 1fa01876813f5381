"""What an engine is made of. stages/catalogue.py fills a plan in for a model."""

from functools import cache

from spacy_ws.engine._engine import Engine
from spacy_ws.engine._finder import TermFinder as TermFinder
from spacy_ws.engine._results import Cutter
from spacy_ws.engine._router import Router
from spacy_ws.engine._stages import (
    ForeignRuns,
    Kernel,
    KernelTags,
    Links,
    Reviewer,
    Reviser,
    Rules,
    Stage,
)
from spacy_ws.engine._words import Labeller, Spelling
from spacy_ws.engine.fields import are_universal, field_bits, pos_number
from spacy_ws.storage.model import Model

__all__ = [
    "Cutter",
    "Engine",
    "ForeignRuns",
    "Kernel",
    "Labeller",
    "Links",
    "Plan",
    "Reviewer",
    "Router",
    "Rules",
    "Spelling",
    "Stage",
    "bare_engine",
    "spelling_of",
]


class Plan:
    """text -> units -> `before` -> `reviewers` -> `kernel` -> `fine_revisers` -> `joiners`
    -> `coarse_revisers` -> `labellers`
    """

    def __init__(self, kernel: Kernel) -> None:
        self.model: Model | None = None  # for the outputs that need more of it
        self.router: Router | None = None  # whose members then do all the work
        self.respells = True  # the units, as training does
        self.before: list[Stage] = []
        self.reviewers: list[Reviewer] = []
        self.kernel = kernel
        self.fine_revisers: list[Reviser] = []
        self.joiners: list[Stage] = []
        self.coarse_revisers: list[Reviser] = []
        self.is_coarse = False  # or else the joiners run only for a caller that wants both grains

        self.labellers: list[Labeller] = []
        self.labels_coarse_words = False  # afresh, and not from their pieces
        self.spelling: Spelling | None = None  # of the words' keys
        self.fields = 0  # the bits of those that every token gets
        self.tag_names: list[str | None] = [None]
        self.usual_pos: dict[str, int] = {}  # of each tag

    def take_kernel_tags(self, with_pos: bool) -> None:
        """Label words with the kernel's own tags, if it has any."""
        if names := self.kernel.tag_names:
            has_pos = with_pos and are_universal(names)
            self.labellers.append(KernelTags([pos_number(n) if has_pos else 0 for n in names]))
            self.fields = field_bits(["tag", "pos"] if has_pos else ["tag"])
            self.tag_names += names


def bare_engine(kernel: Kernel, rules: bool) -> Engine:
    """For training, when there is no model yet, and no verdict to review."""
    plan = Plan(kernel)
    plan.before += [Rules()] * rules
    return Engine(plan)


@cache
def spelling_of(language: str | None) -> Spelling:
    from spacy_ws.text.spelling import standard_characters

    return Spelling(standard_characters(language))
