"""Whether a person fits what was typed into a search."""

import re
from collections.abc import Callable, Sequence
from functools import lru_cache

from matcher_lambda.formats.input.person_names import search_key
from matcher_lambda.formats.input.phones import phone_digits
from matcher_lambda.formats.input.text import clean, usual_digits

Texts = Sequence[str | None]

# Each letter that is typed searches everyone again.
_REMEMBERED = 65536


@lru_cache(maxsize=_REMEMBERED)
def _key_of(*texts: str | None) -> str:
    return search_key(" ".join(filter(None, texts)))


@lru_cache(maxsize=_REMEMBERED)
def _digits_of(*numbers: str | None) -> str:
    return " ".join(re.sub(r"\D", "", usual_digits(own)) for own in numbers if own)


def search_for(text: str, country: str) -> Callable[[Texts, Texts], bool]:
    """A test of a person's texts and numbers.

    A number is found however it is spaced, and with or without its prefix or leading zeros.
    """
    typed, words = usual_digits(clean(text)), list(map(search_key, text.split()))
    is_number = re.fullmatch(r"[-+() \d]*\d[-+() \d]*", typed)
    # An id can start with 972 too.
    digits = re.sub(r"\D", "", typed).lstrip("0")
    ways = {digits, phone_digits(typed, country)} - {""} if is_number else ()

    def fits(texts: Texts, numbers: Texts) -> bool:
        if any(way in _digits_of(*numbers) for way in ways):
            return True
        known = _key_of(*texts)
        return all(word in known for word in words)

    return fits
