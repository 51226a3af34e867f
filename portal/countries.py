"""The countries that a season's phones can be from, for the form of settings."""

from functools import cache
from importlib.resources import files

from matcher_lambda.formats.input.phones import phone_countries


@cache
def zones_by_country() -> dict[str, list[str]]:
    """Each country's time zones, from which a first season's form guesses the council's own."""
    zones: dict[str, list[str]] = {code: [] for code in phone_countries()}
    for line in (files("tzdata.zoneinfo") / "zone.tab").read_text("utf-8").splitlines():
        code, *rest = line.split("\t")
        if code in zones:
            zones[code].append(rest[1])
    return zones
