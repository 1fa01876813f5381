"""How the bundled Chinese model is built."""
