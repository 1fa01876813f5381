"""The page on which a user answers the questions of `learn`."""
