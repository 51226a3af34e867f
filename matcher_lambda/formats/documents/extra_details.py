"""Read what a roster says of a candidate beside their attributes, from a sheet or from JSON."""

from collections.abc import Callable, Mapping

from matcher_lambda.formats.documents.read_as import Meaning
from matcher_lambda.formats.documents.roster_row import Extras
from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.addresses import addresses_in, is_address
from matcher_lambda.formats.input.phones import bare_phone, phone_in

# Tells of one of the texts: its meaning, the warning's code, and that warning's values.
Warn = Callable[[Meaning, str, dict[str, str | int]], None]


def read_extras(texts: Mapping[Meaning, str], country: str, warn: Warn) -> Extras:
    """Each meaning's detail is its heading. No word or number of a cell is lost.

    A cell that holds more than the phone or the parent's address is also kept as it was typed.
    """
    own: dict[str, str | None] = {}
    kept: dict[str, dict[str, str]] = {"contact": {}, "private": {}}
    taken_from = []
    for meaning, text in texts.items():
        type_, heading = meaning.type, meaning.detail
        limit = limits.NOTE_LENGTH if type_ == "private" else limits.CONTACT_LENGTH
        if len(text) > limit:
            warn(meaning, "contact_too_long", {"limit": limit})
        elif type_ == "private":
            kept[type_][heading] = text
        elif type_ == "contact":
            kept[type_][heading] = bare_phone(text, country) or text
        elif whole := bare_phone(text, country) if type_ == "phone" else is_address(text) and text:
            own[type_] = whole
            taken_from.append(heading)
        else:
            usable = filter(is_address, addresses_in(text))
            own[type_] = phone_in(text, country) if type_ == "phone" else next(usable, None)
            kept["contact"][heading] = text
            if own[type_] is None:
                warn(meaning, f"{type_}_unusable", {})
    return Extras(
        phone=own.get("phone"),
        parent_email=own.get("parent_email"),
        contacts=kept["contact"],
        private=kept["private"],
        taken_from=tuple(taken_from),
    )
