"""Which ways of writing a letter are one letter, when names are compared or searched for.

The pages search their own tables, and get `FOLDING` from here, so that they compare alike.
"""

import re
import unicodedata
from functools import lru_cache

from typing_extensions import TypedDict

from matcher_lambda.formats.input.text import FINAL_LETTERS, clean, usual_digits

# Accents, Hebrew points, Arabic vowel marks, the hamza and the tatweel, and quote marks
_IGNORED = (
    "[\u0300-\u036f\u0591-\u05bd\u05bf-\u05c7\u0610-\u061a\u0621\u0640\u064b-\u065f\u0670"
    "\u06d6-\u06ed\"'`´׳״‘’‚‛“”„‟′″«»ʻʼ]"
)
_LETTERS = {
    **{chr(final): chr(usual) for final, usual in FINAL_LETTERS.items()},
    **dict(zip("ةىیکٱە", "هييكاه", strict=True)),
    **dict(zip("øłđðħıςъ", "olddhiσь", strict=True)),
    **{"ß": "ss", "æ": "ae", "œ": "oe", "þ": "th"},
    # Arabic and Persian digits
    **{chr(zero + digit): str(digit) for zero in (0x660, 0x6F0) for digit in range(10)},
}
_MARKS, _TABLE = re.compile(_IGNORED), str.maketrans(_LETTERS)


class Folding(TypedDict):
    """After NFKD and lower case: drop what `ignored` matches, and replace the `letters`."""

    ignored: str
    letters: dict[str, str]


FOLDING = Folding(ignored=_IGNORED, letters=_LETTERS)


@lru_cache(maxsize=65536)
def plain_letters(text: str) -> str:
    """The text in lower case, with one form of each letter and no marks."""
    lowered = unicodedata.normalize("NFKD", _MARKS.sub("", clean(text))).lower()
    return usual_digits(_MARKS.sub("", lowered).translate(_TABLE))
