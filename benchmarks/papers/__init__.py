"""Our figure for each paper, as docs/papers.md has it. `make papers` runs them all."""
