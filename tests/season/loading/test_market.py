"""Loading a whole market into a season."""

import json
from contextlib import suppress
from dataclasses import replace

import pytest

from matcher_lambda import load_market
from matcher_lambda.formats.documents.to_market import to_market
from matcher_lambda.wording import say
from tests.support import people
from tests.support.markets import program
from tests.support.memory import Death, MemoryWorld
from tests.support.people import NAMES, A, B, C, D
from tests.support.shared import DISTRICT
from tests.support.tables import TABLES, as_upload, as_workbook, load, review
from tests.support.world import codes

pytestmark = pytest.mark.in_memory

PROGRAMS = "ID,Seats,Priority\ngalil,2,lottery\nnegev,1,lottery\n"
LISTS = f"ID,Choice 1\n{A},negev\n{B},negev\n{C},\n"
SMALL = as_upload({"programs": PROGRAMS, "candidates": LISTS})


def empty_season():
    world = MemoryWorld()
    world.council.do(
        "/api/council/seasons", people.new_season(israeli_ids=False) | {"programs": []}
    )
    return world


def list_of(world, id_):
    return world.candidate(id_).get().json["submission"]


@pytest.mark.parametrize("form", ["workbook", "files", "document"])
def test_a_season_runs_the_market_that_was_loaded_and_a_repeat_changes_nothing(form):
    world, document = empty_season(), json.loads((DISTRICT / "market.json").read_text("utf-8"))
    content = {"workbook": as_workbook(TABLES), "files": as_upload(TABLES), "document": document}[
        form
    ]
    load(world, content)
    first = list_of(world, "s100")
    assert first["receipt"]["by_council"] is True
    changes = review(world, content)[2]
    counts = [
        changes["programs"],
        *(changes[part]["counts"] for part in ("people", "reports", "lists")),
    ]
    assert [own["unchanged"] for own in counts] == [4, 60, 4, 60]
    load(world, content)
    assert (list_of(world, "s100"), world.outbox) == (first, [])
    assert set(world.season.record.private_columns) == {
        "Low income",
        "Sibling at",
        "Zone",
        "Distance",
        "Grade",
    }

    world.council.do("/close")
    assert world.job(world.council.do("/run"))["state"] == "done"
    ran, given = to_market(world.snapshot()), load_market(DISTRICT / "market.json")
    assert ran.candidates == given.candidates
    assert [replace(own, name=None) for own in ran.programs] == list(given.programs)


@pytest.mark.on_s3
def test_it_says_what_it_replaces_tells_those_people_and_spares_what_came_since(world):
    world.with_submissions().forget_mail()
    posted, _, changes = review(world, SMALL)
    assert [own["id"] for own in changes["lists"]["replaced"]] == [A, B]
    assert [own["id"] for own in changes["reports"]["replaced"]] == ["galil", "negev"]
    assert list_of(world, A)["ranking"] == ["galil", "negev"]

    world.candidate(B).rank("golan", replaces=1)
    world.forget_mail()
    job = world.job(world.council.do("/market/submissions", posted))
    assert [own["code"] for own in job["problems"]] == ["candidate_not_loaded"]
    lists = [list_of(world, id_)["ranking"] for id_ in (A, B, C, D)]
    assert lists == [["negev"], ["golan"], ["galil"], ["negev", "galil"]]
    [mail] = world.mail_to("alef@example.org")
    assert say("mail.receipt_by_council", "he") in mail
    assert (len(world.mail_to("negev@example.org")), world.mail_to("gimel@example.org")) == (1, [])
    assert "start_market" in [entry["what"] for entry in world.log()]


def test_lists_from_the_site_meet_ranks_and_a_rule_on_the_seasons_columns(world):
    world.import_roster(f"ID,Poor\n{A},no\n{B},no\n{C},no\n{D},yes\n".encode())
    world.with_submissions()
    tables = {"programs": "ID,Seats,Priority\ngalil,1,Poor\nnegev,1,\ngolan,9,\n"}
    tables["ranks"] = f"Program,ID,Ranking\nnegev,{int(A)},1\n"
    checked = review(world, as_upload(tables))[1]
    assert [own["code"] for own in checked["warnings"]] == ["report_kept"]
    load(world, as_upload(tables))
    world.run()
    world.release()
    assert world.placements() == {A: "negev", B: None, C: None, D: "galil"}


def test_what_cannot_be_loaded_is_refused_and_changes_nothing(world):
    def refused(content, path="/market/checks"):
        return codes(
            world.council.post(path, {"ticket": world.council.upload(content, at="/market")})
        )

    assert refused(SMALL, "/market/submissions") == ["market_not_reviewed"]
    assert "unknown_program" in refused(
        as_upload({"programs": "ID,Seats\ngalil,2\n", "candidates": LISTS})
    )
    assert "table_of_programs_missing" in refused(b"ID,Name\n1,x\n")
    world.with_submissions()
    promise = {"kind": "reserved", "candidates": [A]}
    world.program("negev").submit(
        {"program": program("negev", 1, {A: 0}), "names": {A: NAMES[A]}}, replaces=1
    )
    world.program("negev").do("/messages", promise)
    assert "promise_broken" in refused(SMALL)
    world.run()
    assert refused(SMALL) == ["roster_sealed"]


def test_another_persons_row_gives_the_holder_of_its_id_no_list(world):
    rows = f"ID,Name,Email,Choice 1\n{A},Someone Else,else@example.org,negev\n"
    job = load(world, as_upload({"programs": PROGRAMS, "candidates": rows}))
    assert ([own["code"] for own in job["problems"]], list_of(world, A)) == (
        ["import_disputed"],
        None,
    )


def test_a_load_that_dies_anywhere_ends_as_one_that_did_not():
    def die():
        raise Death

    world = MemoryWorld().with_season().with_submissions()
    world.forget_mail()
    started = world.council.post("/market/submissions", review(world, SMALL)[0]).json
    for call in range(1, 150, 4):
        with world.branch():
            with suppress(Death), world.at_call(call, die):
                world.work()
            world.tick(minutes=20)
            world.council.post(f"/jobs/{started['id']}/resume")
            job = world.job(started)
            assert (job["state"], job["problems"]) == ("done", []), call
            assert [list_of(world, id_)["revision"] for id_ in (A, B, C)] == [2, 2, 1], call
            assert len(world.mail_to("alef@example.org")) == 1, call


def test_a_list_of_programs_may_give_seats_which_the_workspace_then_starts_from(world):
    rows = b"ID,Seats,Priority\nnegev,30,lottery\ngalil,about thirty,\n"
    ticket = world.council.upload(rows, at="/programs")
    checked = world.council.do("/programs/checks", {"ticket": ticket})
    assert {own["code"] for own in checked["warnings"]} == {"seats_unread", "rules_not_imported"}
    world.council.do("/programs/submissions", {"ticket": ticket})
    staff = world.program("negev")
    assert staff.do("/workspace/checks")["capacity"] == 30
    warnings = staff.submit(people.REPORTS["negev"]).json["warnings"]
    assert "seats_not_as_listed" in [own["code"] for own in warnings]


def test_like_warnings_about_people_who_have_no_table_are_one(world):
    choices = "ID,Program,Choice\n" + "".join(f"s{n},negev,1\n" for n in range(20))
    tables = {"programs": "ID,Seats\nnegev,1\n", "choices": choices}
    checked = review(world, as_upload(tables))[1]
    assert [own["code"] for own in checked["warnings"]].count("id_not_israeli") == 1
