"""An open workspace fetches only what has changed, and so holds what a fresh one would."""

from random import Random

from tests.support.memory import MemoryWorld
from tests.support.people import NAMES, REPORTS, A, B


def by_id(contents):
    return contents | {"rows": {row["id"]: row for row in contents["rows"]}}


def test_updates_add_up_to_the_whole_whatever_happens():
    world, random = MemoryWorld().with_season(), Random(1)
    staff, ids = world.program("galil"), [*NAMES, *map(str, range(5000, 5040))]

    def edit(field, value):
        row = random.choice(ids)
        edits = [
            {"row": row, "field": f, "value": v, "seen": [None, True, "1", "2"]}
            for f, v in (("listed", True), (field, value))
        ]
        staff.do("/workspace/edits", {"edits": edits})

    rare = {
        10: lambda: staff.submit(REPORTS["galil"]),
        20: lambda: world.candidate(B).do("/applications", {"program": "galil"}),
        30: lambda: staff.do("/workspace/id", {"row": A, "id": "990000044"}),
        40: lambda: world.erase(B),
    }
    opened, updates = staff.get("/workspace").json, 0
    edition, held = opened["edition"], by_id(opened["contents"])
    for step in range(60):
        rare.get(
            step, lambda: edit(random.choice(["rank", "note-", "score-"]), random.choice("12"))
        )()
        if step % 3 == 2:
            continue
        answer = staff.get(f"/workspace?since={edition}").json
        edition = answer["edition"]
        if answer["update"]:
            updates += 1
            assert len(answer["update"]["rows"]) <= 2
            held |= answer["update"] | {"rows": held["rows"] | by_id(answer["update"])["rows"]}
        elif answer["contents"]:
            held = by_id(answer["contents"])
        assert held == by_id(staff.get("/workspace").json["contents"]), step
    assert updates > 25

    edit("score-", "7")
    assert staff.get(f"/workspace?edition={edition}").json["contents"]
