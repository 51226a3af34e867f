"""Phone numbers, in one form."""

import re
from functools import lru_cache

from matcher_lambda.formats.input.text import usual_digits

_HOME, _HOME_CODE = "IL", 972
_BARE = re.compile(r"'?([\d\s().+-]{8,20}?)(\.0)?")
_ONE_NUMBER = re.compile(
    r"(?<!\d)(?:(?:\+?972[- ]?)?0?\d(?:[-. ]?\d){7,8}|\+\d[\d ()-]{7,18})(?!\d)"
)


def usual_phone(typed: str) -> str | None:
    """As it is dialled from Israel, or None if it is no number. With no prefix, it is Israeli."""
    import phonenumbers  # most requests need none of its tables

    try:
        number = phonenumbers.parse(typed, _HOME)
    except phonenumbers.NumberParseException:
        return None
    if not phonenumbers.is_valid_number(number):
        return None
    forms = phonenumbers.PhoneNumberFormat
    is_local = number.country_code == _HOME_CODE
    return phonenumbers.format_number(number, forms.NATIONAL if is_local else forms.INTERNATIONAL)


@lru_cache(maxsize=20_000)
def mobile_number(usual: str | None) -> str | None:
    """In the form +972502345678, if the number may be a mobile's."""
    import phonenumbers

    try:
        number = phonenumbers.parse(usual or "", _HOME)
    except phonenumbers.NumberParseException:
        return None
    kinds = phonenumbers.PhoneNumberType
    if phonenumbers.number_type(number) not in (kinds.MOBILE, kinds.FIXED_LINE_OR_MOBILE):
        return None
    return phonenumbers.format_number(number, phonenumbers.PhoneNumberFormat.E164)


def is_israeli(mobile: str) -> bool:
    return mobile.startswith(f"+{_HOME_CODE}")


def as_dialled(mobile: str) -> str:
    """From Israel, in digits alone."""
    return f"0{mobile[4:]}" if is_israeli(mobile) else f"00{mobile[1:]}"


def whatsapp_link(usual: str | None) -> str | None:
    mobile = mobile_number(usual) if usual else None
    return mobile and f"https://wa.me/{mobile[1:]}"


def phone_in(cell: str) -> str | None:
    """The first number in a cell that may also hold words, or another number."""
    found = (usual_phone(number) for number in _ONE_NUMBER.findall(usual_digits(cell)))
    return next(filter(None, found), None)


def bare_phone(cell: str) -> str | None:
    """The number, if the cell holds nothing else."""
    number = _BARE.fullmatch(usual_digits(cell))
    return usual_phone(number[1]) if number else None


def phone_digits(typed: str) -> str:
    """What stays of a number, or of its start, however it is spaced and dialled."""
    return (
        re.sub(r"\D", "", usual_digits(typed)).lstrip("0").removeprefix(str(_HOME_CODE)).lstrip("0")
    )


def phone_pattern(usual: str) -> str | None:
    """A regular expression for a number in the usual form, however it is typed."""
    parts = re.fullmatch(r"(?:\+(\d+) |0)([-\d ]{7,})", usual)
    if parts is None:
        return None
    digits = "[-. ]?".join(re.findall(r"\d", parts[2]))
    return rf"(?<!\d)(?:\+?{parts[1] or _HOME_CODE}[- ]?)?0?{digits}(?!\d)"
