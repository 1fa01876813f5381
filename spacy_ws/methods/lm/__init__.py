"""Language-model Viterbi: the most probable sequence of words."""
