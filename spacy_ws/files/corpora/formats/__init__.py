"""The file formats of sentences."""
