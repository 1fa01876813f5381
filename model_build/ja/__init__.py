"""How the bundled Japanese model is built."""
