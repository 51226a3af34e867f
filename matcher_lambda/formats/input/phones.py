"""Phone numbers, in one form."""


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
