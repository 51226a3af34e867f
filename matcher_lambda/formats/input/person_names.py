"""Whether two ways of writing a name can be one person's."""

import unicodedata
from functools import lru_cache

from rapidfuzz.distance import OSA, Prefix

from matcher_lambda.formats.input.ids import ERASED
from matcher_lambda.formats.input.letters import plain_letters
from matcher_lambda.formats.input.text import FINAL_LETTERS, fold, words_of

_MOST_WORDS = 8
_NICKNAME_ENDINGS = ("i", "y", "י")


def is_variant(one: str, other: str) -> bool:
    """Whether every word of the shorter name is in the longer one.

    The words may be in any order, misspelt or shortened.
    """
    if ERASED in (one, other):
        return False
    if search_key(one) == search_key(other):
        return bool(search_key(one))
    short, long = sorted((_words(one), _words(other)), key=len)
    # An initial fits any word that it starts, but initials alone say too little.
    is_telling = any(len(word) > 2 or (len(word) == 2 and word in long) for word in short)
    return is_telling and _all_fit(short, long)


def is_surely_one(one: str | None, other: str | None) -> bool:
    """Two words or more of one name are in the other, letter for letter, or the two are equal."""
    if one and other and search_key(one) == search_key(other) != "":
        return True
    short, long = sorted((set(_words(one or "")), set(_words(other or ""))), key=len)
    return bool(short) and short <= long and (len(short) > 1 or short == long)


def is_anothers(one: str | None, other: str | None) -> bool:
    """Whether the names are plainly two different people's.

    A missing name, or one in another alphabet, could be anyone's.
    """
    if not one or not other:
        return False
    is_comparable = _alphabet(one) == _alphabet(other) or ERASED in (one, other)
    return is_comparable and not is_variant(one, other)


def is_same_name(one: str | None, other: str | None) -> bool:
    """Whether the names are equal apart from case, spacing and the order of the words."""
    return bool(one and other) and name_key(one or "") == name_key(other or "")


@lru_cache(maxsize=65536)
def name_key(name: str) -> str:
    return " ".join(sorted(_words(name)))


def search_key(text: str) -> str:
    """A name is found wherever its key is part of this text's key."""
    return fold(plain_letters(text))


def stored_name_key(name: str) -> str:
    """A name in a stored fingerprint. If this changed, the council's rulings would lapse."""
    return " ".join(sorted(word.translate(FINAL_LETTERS) for word in words_of(name)[:_MOST_WORDS]))


def _words(name: str) -> list[str]:
    # Abd al-Rahman is written as one word or as two.
    return list(words_of(plain_letters(name).replace("عبد ال", "عبدال"))[:_MOST_WORDS])


def _alphabet(name: str) -> str:
    first = next(filter(str.isalpha, name), "a")
    return unicodedata.name(first, "").partition(" ")[0]


def _all_fit(short: list[str], long: list[str]) -> bool:
    left = list(long)
    for word in sorted(short, key=lambda each: each not in long):
        fitting = [other for other in left if _fits(word, other)]
        if not fitting:
            return False
        left.remove(word if word in fitting else fitting[0])
    return True


def _fits(one: str, other: str) -> bool:
    short, long = sorted((one, other), key=len)
    shared = Prefix.similarity(short, long)
    if short == long or short.isdigit() or long.isdigit():
        return short == long
    is_nickname = short.endswith(_NICKNAME_ENDINGS) and shared >= max(2, len(short) - 1)
    is_shortened = shared == len(short) != 2
    # In a short name, one other letter makes another name: Dana and Dina.
    is_replaced = len(short) == len(long) and sorted(short) != sorted(long)
    is_slip = len(long) > (4 if is_replaced else 3) and OSA.distance(short, long) == 1
    return is_nickname or is_shortened or is_slip
