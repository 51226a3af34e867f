"""A tiny generated season that the tests share."""

from datetime import UTC, datetime, timedelta

from tests.support.markets import program

START = datetime(2030, 1, 10, 12, tzinfo=UTC)
DEADLINE = START + timedelta(days=7)

A, B, C, D = "039337423", "990000010", "990000028", "990000036"
NAMES = {A: "Test Alef", B: "Test Bet", C: "Test Gimel", D: "Test Dalet"}
ROSTER = "ID,Name,Email,Gender,School\n" + "".join(
    f"{id_},{NAMES[id_]},{NAMES[id_][5:].lower()}@example.org,{gender},{school}\n"
    for id_, gender, school in [
        (A, "female", "North High"),
        (B, "male", "North High"),
        (C, "female", "South High"),
        (D, "male", "Hidden High"),
    ]
)
PROGRAMS = [
    {
        "id": "galil",
        "name": {"en": "Galil", "he": "גליל"},
        "institution": "North",
        "emails": ["north@example.org"],
    },
    {"id": "golan", "name": {"en": "Golan", "he": "גולן"}, "institution": "North"},
    {"id": "negev", "name": {"en": "Negev", "he": "נגב"}, "emails": ["negev@example.org"]},
]
SCHOOL_QUOTA = {"name": "School", "attribute": "school", "max": 1}
REPORTS = {
    "galil": program("galil", 2, {A: 1, B: 2, C: 3, D: 4}, [SCHOOL_QUOTA]),
    "golan": program("golan", 0, {}),
    "negev": program("negev", 1, {B: 1, A: 2, D: 3}),
}
RANKINGS = {A: ["galil", "negev"], B: ["galil", "negev"], C: ["galil"], D: ["negev", "galil"]}
ASSIGNMENT = {A: "galil", B: "negev", C: "galil", D: None}


def new_season(season_id="2030", **settings):
    usual = {"council": "Test Council", "title": "Test Season", "deadline": DEADLINE.isoformat()}
    return {"id": season_id, "settings": usual | settings, "programs": PROGRAMS}


# A name as it was registered, and as someone else may type it
SPELLINGS = [
    ("أَحْمَد إبراهيم", "احمد ابراهيم"),
    ("فاطمة آل مصطفى", "فاطمه ال مصطفي"),
    ("عبد الله علاء", "عبدالله علا"),
    ("Семён Королёв", "Семен Королев"),
    ("Zoë Łódź-Sørensen", "zoe lodz sorensen"),
    ("נֹעַם כהן", "נעמ כהנ"),
]


def in_arabic_digits(number, zero="٠"):
    return "".join(chr(ord(zero) + int(digit)) for digit in number)


def crowd(count, first=0):
    """A generated roster. Each has an address and a mobile phone."""
    rows = (
        f"p{n:04},Person {n:04},p{n}@example.org,050-234{n:04}\n"
        for n in range(first, first + count)
    )
    return ("ID,Name,Email,Phone\n" + "".join(rows)).encode()
