"""Sources, encodings, output, progress, threads and errors."""
