"""Generated candidates, with the traits that programs balance."""

from dataclasses import dataclass
from random import Random

from stdnum import luhn

REGIONS = ("North", "Haifa", "Centre", "Jerusalem", "South")

_CITIES_A_DISTRICT = 120
_FIRST_ID = 99_000_001


@dataclass(frozen=True, slots=True)
class Person:
    """`merit` is what all programs see alike in a candidate, in standard deviations."""

    number: int
    id: str
    merit: float
    attributes: dict[str, str]
    traits: frozenset[str]


def city_name(district: int, size_rank: int) -> str:
    return f"City {district * _CITIES_A_DISTRICT + size_rank + 1}"


def draw_person(number: int, district: int, random: Random) -> Person:
    # A few large cities with several schools each, and many small ones with one.
    city = int(_CITIES_A_DISTRICT * random.random() ** 2)
    school = int(random.random() * max(1, 8 // (city + 1)))
    region = REGIONS[(city + 2) % len(REGIONS)]
    chances = {
        "Religious": 0.45 if region == "Jerusalem" else 0.17,
        "Periphery": 0.45 if region in ("North", "South") else 0.04,
        "Minority": 0.05,
    }
    attributes = {
        "gender": "female" if random.random() < 0.53 else "male",
        "school": f"School {school + 1}, {city_name(district, city)}",
        "city": city_name(district, city),
        "region": region,
    }
    traits = frozenset(trait for trait, chance in chances.items() if random.random() < chance)
    digits = str(_FIRST_ID + number)
    return Person(
        number, digits + luhn.calc_check_digit(digits), random.gauss(), attributes, traits
    )
