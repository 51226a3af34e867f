"""Texts that stand for something else in a cell: errors, lost letters and ditto marks."""

import re
from typing import Literal

from matcher_lambda.formats.input.text import clean
from matcher_lambda.formats.input.vocabulary import is_ditto_word

_ERROR_VALUE = re.compile(r"#(N/A|NAME\?|(REF|VALUE|DIV/0|NUM|NULL|SPILL|CALC)!|##+)")
_LOST_LETTERS = re.compile(
    r"""\ufffd
    | ^[\s\d'".,-]*\?\?[?\s\d'".,-]*$           # nothing else is left
    | (?<![^\W\d_])(?<!\?)\?{3} | \?{2}[ '"-]\?  # whole words are lost
    | (?<![^\W\d_])(?<!\?)\?{2,}[^\W\d_] | \?{5}
    | (?:[×׳][\xa0-\xbf\u0152-\u2122]){2}       # UTF-8 that was opened in another code page
    | (?<![A-Za-z])[à-ú]{4,}+(?![A-Za-z])       # Hebrew that was opened as Western European
    """,
    re.VERBOSE,
)
# Each of those has one of these characters, which are much quicker to look for.
_SIGN_OF_LOSS = re.compile("[?\ufffd×׳à-ú]")
_DITTO = re.compile(r"""[-–— ]*(["״“”„〃″↑^]{1,2}|''|׳׳|’’|,,|//)[-– —]*""")
LONGEST_DITTO = 15


def kind_of_text(text: str) -> Literal["text", "ditto", "error", "lost"]:
    if "#" in text and _ERROR_VALUE.fullmatch(text):
        return "error"
    if _SIGN_OF_LOSS.search(text) and _LOST_LETTERS.search(text):
        return "lost"
    is_ditto = len(text) < LONGEST_DITTO and (_DITTO.fullmatch(text) or is_ditto_word(text))
    return "ditto" if is_ditto else "text"


def needs_quoting(text: str) -> bool:
    """Whether a text that we write would come back as an error, as lost letters or as a ditto."""
    return kind_of_text(clean(text)) != "text"
