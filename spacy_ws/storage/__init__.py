"""How a model is stored: the trie, the weight table, sections and the model file."""
