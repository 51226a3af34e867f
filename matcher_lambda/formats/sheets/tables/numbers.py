"""The number in a cell, also where words stand beside it or a bracket after it."""

import re
from typing import NamedTuple

from matcher_lambda.formats.input.text import usual_digits, words_of
from matcher_lambda.formats.input.vocabulary import mentions, telling_words, words_besides

# A comma before exactly three digits could also separate thousands, so it is no number here.
_NUMBER = re.compile(r"\+?(\d{1,15}(\.\d*|,(?!\d{3}$)\d+)?|\.\d+)")
_GROUPED_ID = re.compile(r"\d+[.,]0{1,2}|\d{1,3}([, .]\d{3}){2}|\d{7,8}[-/ ]\d")
# A hyphen joins a Hebrew prefix to its number. Anywhere else before one, it is a minus.
_BEFORE = re.compile(r"[^-−–()%<>]*(?:(?<=[א-ת])-)?")
_AFTER = re.compile(
    r"(?P<number>\d{1,15}(?:\.\d+)?)(?P<after>[^\d(\[%]*)(?:[(\[](?P<remark>.*)[)\]][.*]?)?"
)
_LONGEST = 80


class Worded(NamedTuple):
    """A number, the `words` beside it and the `remark` in brackets after it."""

    number: float
    words: str = ""
    remark: str = ""

    def says(self, keyword: str) -> bool:
        return mentions(keyword, self.words)

    def is_plain(self, *keywords: str) -> bool:
        """Whether nothing stands beside the number but these keywords and fillers."""
        words = words_of(f"{self.words} {self.remark}")
        for keyword in keywords:
            others = words_besides(keyword, " ".join(words))
            words = words if others is None else others
        return not telling_words(words)


def is_number(text: str) -> bool:
    return bool(_NUMBER.fullmatch(text.removesuffix("%")) or _GROUPED_ID.fullmatch(text))


def without_grouping(id_: str) -> str:
    """An id without the separators or the decimal point that a number's format gave it."""
    return re.sub(r"[.,]0{1,2}$|\D", "", id_) if _GROUPED_ID.fullmatch(id_) else id_


def number_in(text: str) -> Worded | None:
    """None unless the text has just one number outside its brackets."""
    text = usual_digits(text).removeprefix("'")
    if _NUMBER.fullmatch(text):
        return Worded(float(text.replace(",", ".")))
    start = re.search(r"\d", text)
    found = start and len(text) <= _LONGEST and _AFTER.fullmatch(text, start.start())
    if not (start and found and _BEFORE.fullmatch(before := text[: start.start()])):
        return None
    return Worded(float(found["number"]), f"{before} {found['after']}", found["remark"] or "")
