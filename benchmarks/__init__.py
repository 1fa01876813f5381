"""Speed, memory and accuracy, beside peers in the same run. See docs/benchmarks.md."""
