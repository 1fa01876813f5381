"""Builds the bundled models in stages that each leave files: label, combine, train, pack."""
