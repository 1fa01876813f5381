import numpy as np

def expected_uses(
    starts: np.ndarray,
    sizes: np.ndarray,
    words: np.ndarray,
    word_weights: np.ndarray,
    cut_weights: np.ndarray,
) -> bytearray: ...
