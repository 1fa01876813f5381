"""How the bundled Thai model is built."""
