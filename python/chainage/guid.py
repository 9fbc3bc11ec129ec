"""GlobalIds: IFC's way to write a UUID in 22 characters."""

import os

from ._errors import new_error

__all__ = ["compress", "expand", "new", "split"]

_DIGITS = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$"
_VALUES = {digit: value for value, digit in enumerate(_DIGITS)}
_BITS_PER_DIGIT = 6
_LENGTH = 22
_PUNCTUATION = str.maketrans("", "", "{}- ")


def new() -> str:
    """A new GlobalId, from a random UUID."""
    uuid = bytearray(os.urandom(16))
    # These bits mark a UUID as one of version 4.
    uuid[6] = uuid[6] & 0x0F | 0x40
    uuid[8] = uuid[8] & 0x3F | 0x80
    return _encode(int.from_bytes(uuid, "big"))


def compress(uuid: str) -> str:
    """The GlobalId of a UUID's 32 hexadecimal digits, which may have hyphens and braces."""
    digits = uuid.translate(_PUNCTUATION)
    if len(digits) != 32 or digits.strip("0123456789abcdefABCDEF"):
        raise new_error("ValueError", f"{uuid!r} is no UUID", "bad-argument")
    return _encode(int(digits, 16))


def expand(guid: str) -> str:
    """The 32 hexadecimal digits of a GlobalId's UUID."""
    if len(guid) != _LENGTH or guid.strip(_DIGITS) or guid[0] not in "0123":
        raise new_error("ValueError", f"{guid!r} is no GlobalId", "bad-argument")
    number = 0
    for digit in guid:
        number = number << _BITS_PER_DIGIT | _VALUES[digit]
    return f"{number:032x}"


def split(uuid: str) -> str:
    """A UUID's 32 digits with the usual hyphens."""
    return "-".join((uuid[:8], uuid[8:12], uuid[12:16], uuid[16:20], uuid[20:]))


def _encode(number: int) -> str:
    shifts = range((_LENGTH - 1) * _BITS_PER_DIGIT, -1, -_BITS_PER_DIGIT)
    return "".join([_DIGITS[number >> shift & 63] for shift in shifts])
