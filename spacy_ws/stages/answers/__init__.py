"""What a user has said of strings: that each is one word, is not, or splits so."""
