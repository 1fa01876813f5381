"""Names the conjugation type and form of Japanese verbs, adjectives and auxiliaries."""
