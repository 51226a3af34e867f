"""A season in Britain, and a search for whatever would betray where the software is from."""

import re

ABROAD = {
    "languages": ["en"],
    "israeli_ids": False,
    "phone_country": "GB",
    "time_zone": "Europe/London",
}
_OF_ISRAEL = re.compile(
    r"[\u0590-\u05ff₪]+|israel(?!i_ids)|hebrew|jerusalem|tel.aviv|[ (]s?h?abbat|\+972|wa\.me/972"
    r"|\b05\d-\d{3}-?\d{4}|check digit|\b\d\d\.\d\d(?:\.\d{4})?,? \d\d:\d\d",
    re.IGNORECASE,
)


def traces_of_israel(text):
    """Each with the words around it."""
    return [text[max(0, own.start() - 30) : own.end() + 30] for own in _OF_ISRAEL.finditer(text)]


def without_hebrew(value):
    """The tests' own data, as a council that writes only English would give it."""
    if isinstance(value, dict):
        return {key: without_hebrew(own) for key, own in value.items() if key != "he"}
    return list(map(without_hebrew, value)) if isinstance(value, list) else value
