"""The trie, the weight table, sections and the model file."""
