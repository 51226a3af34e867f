"""Text as people type it: what is noise, and when two spellings are one."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache

_INVISIBLE = re.compile(
    r"[\x00-\x08\x0e-\x1b\x7f\xad\u061c\u200b-\u200f\u202a-\u202e\u2060-\u2069\ufeff]"
)
_QUOTES_AND_POINTS = re.compile(r"[\"'`´׳״‘’‚‛“”„‟′″«»\u0591-\u05bd\u05bf-\u05c7]")
_DASHES = re.compile(r"[\u2010-\u2015\u2212\u05be]")
# Between two digits a gap keeps its meaning: "1-10" is not "11-0".
_GAP = re.compile(r"(?<=[^\W\d])[ -]+(?=\w)|(?<=\w)[ -]+(?=[^\W\d])|(?<!\d) | (?!\d)")
_WORD = re.compile(r"\d+(?:st|nd|rd|th)\b|\d+|[^\W\d_]+")
_OTHER_DIGIT = re.compile(r"(?![0-9])\d")
FINAL_LETTERS = str.maketrans("ךםןףץ", "כמנפצ")


def clean(text: str) -> str:
    """The text without invisible characters such as direction marks, and with single spaces."""
    return " ".join(unicodedata.normalize("NFC", _INVISIBLE.sub("", text)).split())


def usual_digits(text: str) -> str:
    """The text with 0 to 9 for the digits of any other script, such as Arabic or Persian."""
    return text if text.isascii() else _OTHER_DIGIT.sub(lambda digit: str(int(digit[0])), text)


@lru_cache(maxsize=65536)
def fold(text: str) -> str:
    """A key shared by spellings that differ only in case, spacing, hyphens or quote marks."""
    text = unicodedata.normalize("NFKC", _QUOTES_AND_POINTS.sub("", text)).casefold()
    return _GAP.sub("", _DASHES.sub("-", clean(text)))


@lru_cache(maxsize=65536)
def words_of(text: str) -> tuple[str, ...]:
    """The text's runs of letters and runs of digits, folded. "1st" is one word."""
    return tuple(_WORD.findall(_QUOTES_AND_POINTS.sub("", clean(text)).casefold()))


def usual_spellings(texts: Iterable[str]) -> dict[str, str]:
    """For each folded text, its most common spelling, whatever the order of `texts`."""
    spellings: dict[str, str] = {}
    for text, _ in sorted(Counter(texts).items(), key=lambda item: (-item[1], item[0])):
        spellings.setdefault(fold(text), text)
    return spellings
