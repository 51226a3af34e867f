"""Which encoding a text file is in. No byte is ever replaced or dropped."""

import codecs
import re
from typing import Literal, get_args

Encoding = Literal[
    "utf-8",
    "utf-16",
    "windows-1255",
    "windows-1256",
    "windows-1251",
    "windows-1252",
    "windows-1250",
    "windows-1254",
    "ibm862",
    "macintosh",
]
ENCODINGS: tuple[Encoding, ...] = get_args(Encoding)
HEBREW: Encoding = "windows-1255"
WESTERN: Encoding = "windows-1252"

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WORD = re.compile(r"(?:[^\W\d_]|[\u05b0-\u05c7])+")
# A Hebrew word has a final letter only at its end, and no vowel point at its start.
_HEBREW_WORD = re.compile(r"(?![\u05b0-\u05c7])(?:(?![ךםןףץ])[א-ת\u05b0-\u05c7])*[ךםןףץ]?")
# Accented letters stand among plain ones. Another alphabet, read as Western, has no plain ones.
_WESTERN_WORD = re.compile(r".*[A-Za-z].*|.")
_SENSIBLE_WORDS = {HEBREW: _HEBREW_WORD, WESTERN: _WESTERN_WORD}


def usual_name(name: str) -> str:
    """Our name for an encoding, whichever of its names is given. An unknown one stays as it is."""
    try:
        codec = codecs.lookup(name).name.removesuffix("-sig")
    except (LookupError, ValueError):
        return name
    ours = {codecs.lookup(own).name: own for own in ENCODINGS}
    return (ours | {"iso8859-1": WESTERN, "iso8859-8": HEBREW}).get(codec, name)


def marked_encoding(content: bytes) -> str | None:
    """The encoding that the bytes themselves state."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return encoding
    # Unmarked UTF-16 gives itself away by the zero half of each digit and separator.
    start = content[:2000]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 10 and min(even, odd) == 0:
        return "utf-16-le" if odd else "utf-16-be"
    return None


def makes_sense(content: bytes, code_page: Encoding) -> bool:
    """Whether the bytes give words in this code page, and not the nonsense that another's would."""
    try:
        words = [word for word in _WORD.findall(content.decode(code_page)) if not word.isascii()]
    except UnicodeDecodeError:
        return False
    sensible = sum(_SENSIBLE_WORDS[code_page].fullmatch(word) is not None for word in words)
    return sensible >= 0.9 * len(words)
