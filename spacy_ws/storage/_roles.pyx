"""The weights and costs of a class of listed words, for the tables that have such classes."""

ROLE_COUNT = sizeof(ClassWeights) // sizeof(int16_t)
