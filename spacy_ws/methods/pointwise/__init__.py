"""Pointwise classification: a linear model scores each gap on its own."""
