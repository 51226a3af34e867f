"""Phone numbers, in one form.

A season's country says how a typed number is read. A stored one needs no country, so it keeps its
meaning if that setting changes: it starts with its country's code, or else it is Israeli.
"""

import re
from functools import cache, lru_cache

from matcher_lambda.formats.input.text import usual_digits

ISRAEL, _ISRAELS_CODE = "IL", 972
_BARE = re.compile(r"'?([\d\s().+-]{8,20}?)(\.0)?")
# Narrower than the library's search, so that it tells two numbers apart that only a space divides.
_ONE_NUMBER_IN_ISRAEL = re.compile(
    r"(?<!\d)(?:(?:\+?972[- ]?)?0?\d(?:[-. ]?\d){7,8}|\+\d[\d ()-]{7,18})(?!\d)"
)


@cache
def phone_countries() -> tuple[str, ...]:
    """By their codes in ISO 3166."""
    import phonenumbers  # most requests need none of its tables

    return tuple(sorted(phonenumbers.SUPPORTED_REGIONS))


def usual_phone(typed: str, country: str) -> str | None:
    """The form that is stored and shown, or None if it is no number."""
    import phonenumbers

    try:
        number = phonenumbers.parse(typed, country)
    except phonenumbers.NumberParseException:
        return None
    if not phonenumbers.is_valid_number(number):
        return None
    forms = phonenumbers.PhoneNumberFormat
    is_short = country == ISRAEL and number.country_code == _ISRAELS_CODE
    return phonenumbers.format_number(number, forms.NATIONAL if is_short else forms.INTERNATIONAL)


def example_phone(country: str) -> str:
    """As people there write it."""
    import phonenumbers

    mobile = phonenumbers.example_number_for_type(country, phonenumbers.PhoneNumberType.MOBILE)
    number = mobile or phonenumbers.example_number(country)
    assert number is not None
    return phonenumbers.format_number(number, phonenumbers.PhoneNumberFormat.NATIONAL)


@lru_cache(maxsize=20_000)
def mobile_number(usual: str | None) -> str | None:
    """In the form +972502345678, if the number may be a mobile's."""
    import phonenumbers

    try:
        number = phonenumbers.parse(usual or "", ISRAEL)
    except phonenumbers.NumberParseException:
        return None
    kinds = phonenumbers.PhoneNumberType
    if phonenumbers.number_type(number) not in (kinds.MOBILE, kinds.FIXED_LINE_OR_MOBILE):
        return None
    return phonenumbers.format_number(number, phonenumbers.PhoneNumberFormat.E164)


@lru_cache(maxsize=20_000)
def is_local(mobile: str, country: str) -> bool:
    """A calling code does not tell: Jamaica has that of the United States, at other prices."""
    import phonenumbers

    return phonenumbers.is_valid_number_for_region(phonenumbers.parse(mobile), country)


def as_dialled(mobile: str, country: str) -> str:
    """From that country, in digits alone."""
    import phonenumbers

    number = phonenumbers.parse(mobile)
    if number.country_code == phonenumbers.country_code_for_region(country):
        dialled = phonenumbers.format_number(number, phonenumbers.PhoneNumberFormat.NATIONAL)
    else:
        dialled = phonenumbers.format_out_of_country_calling_number(number, country)
    # The plus stays where each carrier has a prefix of its own.
    return re.sub(r"\D", "", dialled.replace("+", "00"))


def whatsapp_link(usual: str | None) -> str | None:
    mobile = mobile_number(usual) if usual else None
    return mobile and f"https://wa.me/{mobile[1:]}"


def phone_in(cell: str, country: str) -> str | None:
    """The first number in a cell that may also hold words, or another number."""
    import phonenumbers

    text = usual_digits(cell)
    if country == ISRAEL:
        numbers = _ONE_NUMBER_IN_ISRAEL.findall(text)
    else:
        numbers = [own.raw_string for own in phonenumbers.PhoneNumberMatcher(text, country)]
    return next(filter(None, (usual_phone(number, country) for number in numbers)), None)


def bare_phone(cell: str, country: str) -> str | None:
    """The number, if the cell holds nothing else."""
    number = _BARE.fullmatch(usual_digits(cell))
    return usual_phone(number[1], country) if number else None


def phone_digits(typed: str, country: str) -> str:
    """What stays of a number, or of its start, however it is spaced and dialled."""
    import phonenumbers

    digits = re.sub(r"\D", "", usual_digits(typed)).lstrip("0")
    code = phonenumbers.country_code_for_region(country)
    # A prefix of one digit, such as America's 1, also begins many short ids.
    if code < 10 and len(digits) < 8 and "+" not in typed:
        return digits
    return digits.removeprefix(str(code)).removeprefix(_trunk_of(code)).lstrip("0")


def phone_pattern(usual: str) -> str | None:
    """A regular expression for a number in the usual form, however it is typed."""
    parts = re.fullmatch(r"(?:\+(\d+) |0)([-\d ]{7,})", usual)
    if parts is None:
        return None
    code = int(parts[1] or _ISRAELS_CODE)
    digits = r"\)?[-. ]?".join(re.findall(r"\d", parts[2]))
    return rf"(?<!\d)(?:\+?{code}[- ]?)?(?:{_trunk_of(code)})?{digits}(?!\d)"


def _trunk_of(code: int) -> str:
    """What is dialled before a number within its own country."""
    import phonenumbers

    country = phonenumbers.region_code_for_country_code(code)
    return phonenumbers.ndd_prefix_for_region(country, True) or "0"
