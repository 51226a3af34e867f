"""What a heading says that its column holds, judged by its words alone."""

import re
from functools import lru_cache

from matcher_lambda.formats.documents.read_as import ColumnType, Meaning
from matcher_lambda.formats.input.text import words_of
from matcher_lambda.formats.input.vocabulary import (
    heading_of,
    look_up,
    mentions,
    says_only,
    standard_attribute,
    telling_words,
    without_hint,
    words_besides,
)

PERSON_TYPES: tuple[ColumnType, ...] = ("id", "name", "first_name", "last_name", "email", "rank")

_LETTERS = "אבגדהוזחטי"
_QUESTION = re.compile(
    r".*\?|(what|which|where|who|are|do|please|מה|מהו|מהי|ב?איז[הו]|איפה|האם|נא|אנא)\b", re.I
)


def is_question(label: str) -> bool:
    return _QUESTION.match(label) is not None


def stated_meaning(label: str) -> Meaning | None:
    """The meaning of a standard heading, in any of its usual spellings."""
    if mentions("somebody_else", label):
        return None
    if type_ := next((known for known in PERSON_TYPES if known == heading_of(label)), None):
        return Meaning(type_)
    if attribute := look_up("attributes", label):
        return Meaning("attribute", attribute)
    others = words_besides("choice", without_hint(label))
    number = _ordinal_in(others) if others and len(others) == 1 else None
    return Meaning("choice", str(number)) if number else None


@lru_cache(maxsize=4096)
def hinted_meaning(label: str) -> Meaning | None:
    """The likely meaning of a longer heading, such as a question. The cells may overrule it."""
    if mentions("somebody_else", label) or mentions("explanation", label):
        return None
    if number := _choice_number(label):
        return Meaning("choice", str(number))
    if attribute := standard_attribute(label):
        return Meaning("attribute", attribute)
    # Microsoft Forms calls a question "Name2" if it has a column Name of its own.
    label = re.sub(r"(?<=[^\W\d])\d$", "", label)
    if _asks_for_whole_name(label) or _is_whose_name(label):
        return Meaning("name")
    for type_ in PERSON_TYPES:
        is_name = type_ in ("name", "first_name", "last_name")
        if says_only(type_, label) if is_name else mentions(type_, label):
            return Meaning(type_)
    if says_only("name", " ".join(words_besides("name_part", label) or ())):
        return Meaning("name")
    return Meaning("rank") if mentions("score", label) else None


def _asks_for_whole_name(label: str) -> bool:
    """As "First and last name" and "שם משפחה ופרטי" do."""
    others = words_besides("name_part", without_hint(label))
    if others is None or telling_words(others):
        return False
    parts = len(words_of(without_hint(label))) - len(others)
    is_joined = any(word == "and" or word.startswith("ו") for word in words_of(label))
    return parts > 1 or (is_joined and mentions("name", label))


def _is_whose_name(label: str) -> bool:
    """As "Student (Last, First)" does."""
    remark = label.partition("(")[2].rstrip(")")
    is_plain = not telling_words(words_of(without_hint(label)))
    return bool(remark) and is_plain and _asks_for_whole_name(remark)


def _choice_number(label: str) -> int | None:
    """Which choice "Third choice, if any" or "Program 2" stands for."""
    bracketed = re.findall(r"\[(.*)\]", label)
    for text in (*bracketed, without_hint(label), label):
        others = words_besides("choice", text) or words_besides("program", text) or ()
        # "Of your 3 programs, the first"
        if number := _ordinal_in(tuple(sorted(others, key=str.isdigit))):
            return number
        words = words_of(text)
        if len(words) == 1 and look_up("ordinals", words[0]):
            return _ordinal_in(words)
    return None


def ordinal_of(text: str) -> int | None:
    """The place on a list that a cell names, as in "2", "2nd" or "Choice 2"."""
    if re.match(r"-|\d+[.,]\d*[1-9]", text):
        return None
    return _ordinal_in(words_of(text))


def _ordinal_in(words: tuple[str, ...]) -> int | None:
    for word in words:
        number = look_up("ordinals", word) or look_up("ordinals", word.removeprefix("ה"))
        if digits := re.fullmatch(r"([0-9]{1,3})(st|nd|rd|th)?", number or word):
            return int(digits[1]) or None
    is_letter = len(words) == 1 and len(words[0]) == 1 and words[0] in _LETTERS
    return _LETTERS.index(words[0]) + 1 if is_letter else None


def kind_of_heading(label: str) -> str | None:
    """The kind of column that this text would head, such as "id", in any kind of file.

    A row whose cells are of several kinds is a row of headings.
    """
    if meaning := stated_meaning(label) or hinted_meaning(label):
        return meaning.detail if meaning.type == "attribute" else meaning.type
    is_time = look_up("form", label) == "time"
    return "time" if is_time else look_up("listing", without_hint(label))
