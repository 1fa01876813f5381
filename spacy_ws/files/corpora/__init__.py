"""Segmented sentences, in any form that users hand us."""
