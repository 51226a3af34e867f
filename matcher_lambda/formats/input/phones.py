"""Phone numbers, in one form."""

import re

_HOME, _HOME_CODE = "IL", 972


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


def phone_digits(typed: str) -> str:
    """What stays of a number, or of its start, however it is spaced and dialled."""
    return re.sub(r"\D", "", re.sub(rf"^\W*(?:\+|00){_HOME_CODE}", "", typed)).lstrip("0")


def phone_pattern(usual: str) -> str | None:
    """A regular expression for a number in the usual form, however it is typed."""
    parts = re.fullmatch(r"(?:\+(\d+) |0)([-\d ]{7,})", usual)
    if parts is None:
        return None
    digits = "[-. ]?".join(re.findall(r"\d", parts[2]))
    return rf"(?<!\d)(?:\+?{parts[1] or _HOME_CODE}[- ]?)?0?{digits}(?!\d)"
