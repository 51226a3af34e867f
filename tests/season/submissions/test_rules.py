"""Priority rules on the site."""

import json

import pytest

from tests.support import people
from tests.support.after_match import SETTINGS, AfterMatch
from tests.support.contract import operations
from tests.support.markets import program
from tests.support.memory import MemoryWorld
from tests.support.people import NAMES, A, B, C, D
from tests.support.texts import text_of, text_of_mail
from tests.support.workspace import Colleague
from tests.support.world import codes

pytestmark = pytest.mark.in_memory

BY_GRADE = [{"attribute": "Grade", "first": "highest"}]
GRADES = f"ID,Grade,Sibling at\n{A},9,\n{B},70.5,נגב\n{C},100,\n{D},82,\n".encode()


def with_grades(world, unknown_columns="private"):
    posted = {"ticket": world.council.upload(GRADES, at="/roster")}
    columns = {"Sibling at": "attribute"}
    read_as = {"unknown_columns": unknown_columns, "columns": columns}
    assert (
        world.job(world.council.do("/roster/submissions", posted | {"read_as": read_as}))["state"]
        == "done"
    )
    return world


def ruled(seats, steps=BY_GRADE, ranks=None):
    return program("negev", seats, ranks or {}) | {"priority": steps}


def played(listing=(A, B, C, D), report=None, **settings):
    world = with_grades(MemoryWorld().with_season(**SETTINGS, **settings))
    assert world.acting_for("negev").submit(report or ruled(1)).status_code == 200
    for id_ in listing:
        world.candidate(id_).rank("negev")
    world.run()
    world.release()
    return AfterMatch(world)


def test_only_the_council_builds_on_its_own_column(world):
    staff, council = with_grades(world).program("negev"), world.acting_for("negev")
    offered = [own.get("/workspace").json["contents"]["rule_columns"] for own in (staff, council)]
    assert ["Grade" in own for own in offered] == [False, True]
    assert codes(staff.submit(ruled(1))) == ["rule_column_not_shown"]
    assert council.submit(ruled(1)).json["warnings"] == []
    assert staff.submit(ruled(2), replaces=1).status_code == 200
    turned = [{"attribute": "Grade", "first": "lowest"}]
    assert codes(staff.submit(ruled(2, turned), replaces=2)) == ["rule_column_not_shown"]
    assert codes(world.council.post("/roster/columns/remove", {"column": "Grade"})) == [
        "column_in_rule"
    ]
    dropped = staff.submit(people.REPORTS["negev"], replaces=2).json["warnings"]
    assert "rule_dropped" in [own["code"] for own in dropped]


def test_a_rule_alone_is_a_report_and_a_row_without_a_rank_is_left_to_it(world):
    staff = Colleague.of(with_grades(world), "negev")
    steps = [{"attribute": "Sibling at", "first": "named"}]
    staff.set("", capacity="2", priority=json.dumps(steps))
    staff.set(B, note_="Met at the gate")
    staff.set(C, rank="-")
    staff.set(A, rank="3")
    staff.submit_workspace()
    assert staff.unsubmitted == 0
    assert staff.changes_in(staff.download()).json["changes"] == []
    for id_ in (A, B, C, D):
        world.candidate(id_).rank("negev")
    world.council.do("/readiness")
    found = world.council.do("/candidates/search", {})["people"]
    assert {own["id"]: own["ranked_by"] for own in found} == {A: 1, B: 1, C: 0, D: 1}
    world.run()
    world.release()
    assert world.placements() == {A: "negev", B: "negev", C: None, D: None}


def test_a_candidate_reads_the_rule_and_their_own_reason_only_if_it_is_published():
    world = played(report=ruled(1, ranks={A: None})).world

    def read(id_):
        answer = world.candidate(id_).get("/result").json
        assert "reasons" not in answer["result"]
        return [own["text"] for own in answer["reasons"]]

    assert (read(B), world.visitor.get("/rule?program=negev").json["rule"]) == ([], None)
    usual = world.council.get("/settings").json["season"]["settings"]
    world.council.do("/settings", usual | {"publish_rules": True})
    assert 'a higher "Grade"' in world.visitor.get("/rule?program=negev").json["rule"]
    assert read(B) == ['Under its rule, those with a higher "Grade" came first.']
    assert (read(C), read(A)[0][:28]) == ([], "The rule was not all that co")


def test_a_program_sees_the_same_whoever_else_lists_it():
    def seen(listing):
        after = played(listing)
        staff, paths = after.world.program("negev"), ("/report", "/result", "/aftermarket")
        answers = [staff.get(path).json for path in paths]
        answers += [staff.get("/workspace").json["contents"], staff.do("/workspace/checks")]
        after.open_round()
        answers += [staff.get(path).json for path in paths]
        inquiry = after.world.export("inquiry.html", run="official-1", program="negev").decode()
        assert [id_ for id_ in (A, B, D) if id_ in inquiry or NAMES[id_] in inquiry] == []
        return without_marks(answers)

    def without_marks(value):
        if isinstance(value, dict):
            varying = ("code", "handle", "commitment", "report_edition")
            return {key: without_marks(own) for key, own in value.items() if key not in varying}
        return list(map(without_marks, value)) if isinstance(value, list) else value

    assert seen([C]) == seen([A, B, C, D])


def test_no_answer_file_or_mail_of_a_program_names_those_it_did_not_get():
    after = played()
    world, staff = after.world, after.world.program("negev")
    after.open_round()
    world.dispatch()
    base = "/api/programs/{handle}"
    paths = [own.removeprefix(base) for how, own in operations() if how == "GET" and base in own]
    said = {path: text_of(staff.get(path).data) for path in paths}
    mails = [mail for mail in world.outbox if "negev" in mail["To"]]
    said |= {number: text_of_mail(mail) for number, mail in enumerate(mails)}
    assert mails
    assert C in said["/result"]
    assert C in said["/result.xlsx"]
    others = [*(A, B, D), *(NAMES[id_] for id_ in (A, B, D))]
    assert [where for where, text in said.items() if any(own in text for own in others)] == []


def test_the_rule_orders_the_waiting_list_and_an_offer_does_not_show_who_is_on_it():
    after = played([B, C, D])
    after.leave(C, "negev")
    assert [codes(after.offer("negev", id_)) for id_ in (A, B, D)] == [["offer_passes_over"]] * 3
    assert codes(after.place(B, "negev")) == ["placement_passes_over"]
    after.play_round()
    assert after.seats() == {A: None, B: None, C: None, D: "negev"}
