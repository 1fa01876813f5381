"""Opens the language detector of any model."""

from collections.abc import Sequence

from spacy_ws.outputs.language._detector import Detector
from spacy_ws.text.han import CHOSEN_PREFERENCE, HAN_LANGUAGES, Evidence, bundled_evidence
from spacy_ws.text.languages import LANGUAGES, script_set

_CANDIDATES = (*sorted(HAN_LANGUAGES, key=HAN_LANGUAGES.__getitem__), "th", "lo", "bo", "my", "km")


def open_detector(
    members: Sequence[tuple[str, int]], preference: int = CHOSEN_PREFERENCE
) -> Detector:
    """Each member is a language and the scripts that it has learned. The first are likelier."""

    def answer(candidate: str) -> str | None:
        """A model without a language has each that is written in its scripts."""
        needed = script_set(LANGUAGES[candidate].scripts)
        is_had = any(
            code == candidate or (code not in LANGUAGES and not needed & ~known)
            for code, known in members
        )
        return candidate if is_had else None

    order = [code for code, _ in members if code in HAN_LANGUAGES] + list(HAN_LANGUAGES)
    ranks = [order.index(code) for code in _CANDIDATES[: len(HAN_LANGUAGES)]]
    evidence = Evidence(bundled_evidence(), ranks, preference)
    return Detector(evidence, [*map(answer, _CANDIDATES), None])
