"""The numbers of _roles.pxd, for trainers."""

from spacy_ws.storage._roles import COSTS_PER_NAT, NO_WORD_COST, ROLE_COUNT, UNKNOWN_COST

__all__ = ["COSTS_PER_NAT", "NO_WORD_COST", "ROLE_COUNT", "UNKNOWN_COST"]
