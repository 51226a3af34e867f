"""Seeded markets whose ids and names have any shape, and their folders. All is generated."""

import random

from tests.support.bad_input import as_csv
from tests.support.workbooks import workbook

# What a reader might take for a total, a note, an example, a heading, an answer or a ditto mark.
WORDS = (
    "Total Sum Count Average Sample Example Note Same Idem Ditto Max Min Name Rank Seats Group "
    "School Response Student Blank Nil Na No Yes Old Top First סיכום דוגמה ממוצע שם"
)
PLAIN = "Alpha Bravo Zoë O'Neil Müller-Ruiz אלף בית ג'ימל محمد Ёлкина Nguyễn 李 Jäääär"


def _word(draw):
    return draw.choice((WORDS if draw.random() < 0.5 else PLAIN).split())


def _letters(draw, letters, most):
    return "".join(draw.choices(letters, k=draw.randint(1, most)))


ID_SHAPES = {
    "long": lambda draw: str(draw.randrange(10**7, 10**8)),
    "short": lambda draw: str(draw.randrange(draw.choice([20, 10**3, 10**5]))),
    "address": lambda draw: f"{_word(draw)}{draw.choice(['', draw.randrange(99)])}@example.org",
    "passport": lambda draw: (
        f"{_letters(draw, 'ABPX', 2)}{draw.choice(' -/')}{draw.randrange(999)}"
    ),
    "code": lambda draw: f"{draw.choice(['id', 'ID-', 's_', 'total', 'תז'])}{draw.randrange(999)}",
    "dated": lambda draw: f"2030-{draw.choice([1, 11])}-{draw.choice([1, 5, 11, 15])}x",
    "letters": lambda draw: _letters(draw, "abnxy", 3),
    "word": _word,
    "name": lambda draw: f"{_word(draw)} {_word(draw)}",
}


def _distinct(draw, count):
    """Mostly of one shape, with a few of others."""
    usual, odd = draw.choice(list(ID_SHAPES.values())), draw.choice([0, 0.1, 0.3, 1])
    ids = (
        (draw.choice(list(ID_SHAPES.values())) if draw.random() < odd else usual)(draw)
        for _ in range(count)
    )
    return list({id_.casefold(): id_ for id_ in ids}.values())


def any_market(seed):
    draw = random.Random(seed)
    ids = _distinct(draw, draw.randint(1, 14))
    programs = draw.sample(["galil", "negev", "7", "no", "same", "Total", "p 2", "הגליל"], 3)
    has_names = draw.random() < 0.6

    def candidate(id_):
        name = " ".join(_word(draw) for _ in range(draw.randint(1, 3))) if has_names else None
        ranking = draw.sample(programs, draw.randint(0 if has_names else 1, 3))
        return {"id": id_, "name": name, "ranking": ranking}

    def program(id_):
        ranked = draw.sample(ids, draw.randint(1, len(ids)))
        ranking = [{"candidate": c, "rank": rank} for rank, c in enumerate(ranked, 1)]
        return {"id": id_, "capacity": draw.randint(1, 5), "ranking": ranking}

    return {"candidates": list(map(candidate, ids)), "programs": list(map(program, programs))}


def write_folder(market, folder, *, as_workbooks):
    """Under the standard headings, with nothing else in the files."""
    names = {own["id"]: own["name"] for own in market["candidates"]}

    def table(headings, rows):
        rows = [[id_, names[id_], *rest] for id_, *rest in rows]
        whole = [["ID", "Name", *headings], *rows]
        return whole if any(names.values()) else [[id_, *rest] for id_, _, *rest in whole]

    lists = [[own["id"], *own["ranking"]] for own in market["candidates"]]
    roster = table(["Choice 1", "Choice 2", "Choice 3"], lists)
    files = {"candidates.xlsx": workbook({"Roster": roster})} if as_workbooks else {}
    files = files or {"candidates.csv": as_csv(roster)}
    for program in market["programs"]:
        seats, name = [["Number of slots", program["capacity"]]], f"programs/{program['id']}"
        ranks = table(["Ranking"], [[own["candidate"], own["rank"]] for own in program["ranking"]])
        if as_workbooks:
            files[f"{name}.xlsx"] = workbook({"Populations": seats, "Candidates": ranks})
        else:
            files |= {f"{name}.csv": as_csv(ranks), f"{name}.populations.csv": as_csv(seats)}
    (folder / "programs").mkdir(parents=True)
    for name, content in files.items():
        (folder / name).write_bytes(content)
