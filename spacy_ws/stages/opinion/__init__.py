"""A second opinion: a small network that looks again at the gaps that the kernel doubts."""
