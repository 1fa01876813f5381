"""What all readers of users' text files share: lines, and telling one format from another."""
