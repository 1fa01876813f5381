"""What is read from an analysis, beyond words and tokens."""
