from numpy import ndarray

MAX_KEY_LENGTH: int
MAX_VALUE: int

def pack_nodes(
    ids: ndarray, ends: ndarray, values: ndarray, warmths: ndarray, id_count: int
) -> bytearray: ...
