"""Candidates' ids: when two are one, and the zeros that spreadsheets take from them."""

import re
from collections.abc import Collection, Iterable, Set
from functools import cached_property, lru_cache

from stdnum import luhn

from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.text import usual_digits

# How the anonymous id of an erased person begins.
ERASED = "erased-"
ISRAELI_ID_DIGITS = 9
_FEWEST_ISRAELI_DIGITS = 5
_SEPARATORS = re.compile(r"[ \-\u2010-\u2015\u05be]")


def is_numeric(id_: str) -> bool:
    return id_.isascii() and id_.isdigit()


def without_zeros(id_: str) -> str:
    """An all-digit id without its leading zeros. Any other id stays as it is."""
    return id_.lstrip("0") or "0" if is_numeric(id_) else id_


def without_separators(id_: str) -> str:
    """People group an id's digits with spaces and hyphens."""
    digits = id_.replace(" ", "").replace("-", "")
    return digits if is_numeric(digits) else id_


@lru_cache(maxsize=limits.FILLED_ROWS)
def id_key(id_: str) -> str:
    """An id's one normal form: without leading zeros, and a long one without separators or case.

    In a short code, separators and case can carry meaning: "1-12" is not "11-2".
    """
    return key_in_own_digits(usual_digits(id_))


def key_in_own_digits(id_: str) -> str:
    """As `id_key`, but the digits of another script make another id, as they did in 0.2.0."""
    if is_numeric(id_) or sum(map(str.isdigit, id_)) < _FEWEST_ISRAELI_DIGITS:
        return without_zeros(id_)
    return without_zeros(_SEPARATORS.sub("", id_).upper())


@lru_cache(maxsize=limits.FILLED_ROWS)
def is_israeli_id(id_: str) -> bool:
    """Whether this is an Israeli id with the right check digit, with or without its zeros."""
    fits = is_numeric(id_) and _FEWEST_ISRAELI_DIGITS <= len(id_) <= ISRAELI_ID_DIGITS
    return fits and bool(id_.strip("0")) and bool(luhn.is_valid(id_))


def with_zeros(id_: str) -> str:
    """An Israeli id in its nine digits. Any other id stays as it is."""
    return id_.zfill(ISRAELI_ID_DIGITS) if is_israeli_id(id_) else id_


def look_israeli(ids: Collection[str]) -> bool:
    """Whether a list is of Israeli ids. One other number in ten passes the check by chance."""
    numeric = [id_ for id_ in ids if is_numeric(id_)]
    has_full_length = any(len(id_) == ISRAELI_ID_DIGITS for id_ in numeric)
    return has_full_length and sum(map(is_israeli_id, numeric)) > len(numeric) / 2


class RosterIds:
    """Finds the roster id that a program means."""

    def __init__(self, ids: Iterable[str]):
        self._ids = set(ids)

    @cached_property
    def _loose(self) -> dict[str, list[str]]:
        loose: dict[str, list[str]] = {}
        for id_ in self._ids:
            loose.setdefault(id_key(id_), []).append(id_)
        return loose

    def __contains__(self, id_: str) -> bool:
        return id_ in self._ids

    def strangers_among(self, ids: Set[str]) -> set[str]:
        return {id_ for id_ in ids - self._ids if self.resolve(id_) not in self._ids}

    def resolve(self, id_: str) -> str:
        """The roster's id with the same normal form, if there is just one, or else the given id."""
        alike = () if id_ in self._ids else self._loose.get(id_key(id_), ())
        return alike[0] if len(alike) == 1 else id_
