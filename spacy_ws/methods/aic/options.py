"""The options of the AIC method."""

from dataclasses import dataclass

from spacy_ws.training import options
from spacy_ws.training.options import Options, setting


@dataclass(frozen=True, kw_only=True)
class AICOptions(Options):
    """An SVM over contingency tables, from segmented text."""

    registry_name = "spacy_ws.AIC.v1"

    table: str = setting("2x4", "The paper's table, or its baseline.", choices=("2x4", "2x2"))
    c: float = options.penalty_option(1.0)
    seed: int = options.seed_option()
