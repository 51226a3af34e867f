"""Phone numbers, in one form."""

import re


def usual_phone(typed: str) -> str | None:
    """In the international form, or None if it is no number. With no prefix, it is Israeli."""
    import phonenumbers  # most requests need none of its tables

    try:
        number = phonenumbers.parse(typed, "IL")
    except phonenumbers.NumberParseException:
        return None
    if not phonenumbers.is_valid_number(number):
        return None
    return phonenumbers.format_number(number, phonenumbers.PhoneNumberFormat.INTERNATIONAL)


def phone_pattern(usual: str) -> str | None:
    """A regular expression for a number in the international form, however it is typed."""
    parts = re.fullmatch(r"\+(\d+) ([-\d ]+)", usual)
    if parts is None:
        return None
    digits = "[-. ]?".join(re.findall(r"\d", parts[2]))
    return rf"(?<!\d)(?:\+?{parts[1]}[- ]?)?0?{digits}(?!\d)"
