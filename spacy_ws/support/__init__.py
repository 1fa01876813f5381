"""What any program needs: errors, progress, threads, memory and safe output."""
