"""What every method shares: characters, rules, user words, the trie and the model file."""
