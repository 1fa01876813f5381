"""What a text goes through beside its method: one folder for each stage."""
