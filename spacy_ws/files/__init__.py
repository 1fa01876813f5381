"""Users' files: where bytes come from, and how they become lines, rows, sentences and words."""
