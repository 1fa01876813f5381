"""A user's own words: forced, as hints, and with their labels."""
