"""How byte-level tokenizers spell bytes: each as one visible character."""

_VISIBLE = [byte for byte in range(256) if chr(byte).isprintable() and byte != ord(" ")]
_HIDDEN = sorted(set(range(256)) - set(_VISIBLE))
_CODE_OF_BYTE = {byte: byte for byte in _VISIBLE} | {b: 256 + k for k, b in enumerate(_HIDDEN)}
_BYTE_OF_CHARACTER = {chr(code): byte for byte, code in _CODE_OF_BYTE.items()}

BYTES = [bytes([byte]) for byte in range(256)]


def spell_bytes(data: bytes) -> str:
    return data.decode("latin-1").translate(_CODE_OF_BYTE)


def read_bytes(token: str) -> bytes:
    """As the decoder does, it takes a token with any other character for plain text."""
    try:
        return bytes(map(_BYTE_OF_CHARACTER.__getitem__, token))
    except KeyError:
        return token.encode()
