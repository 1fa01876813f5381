"""Only compiled code uses it."""
