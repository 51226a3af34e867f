"""A candidate downloads what is held about them."""

import re
from datetime import timedelta
from typing import get_args

import pytest

from matcher_lambda.season.notices.notice import Notice
from matcher_lambda.season.parties.calls import Calls
from matcher_lambda.season.records.own_data import SECTIONS
from matcher_lambda.season.records.stored_kinds import LeftOut, _kinds
from matcher_lambda.season.storage.keys import SeasonKeys
from matcher_lambda.season.storage.store import Record
from matcher_lambda.wording import LANGUAGES, say
from tests.support.bodies import DAY, SETTINGS, WORDS
from tests.support.people import NAMES, A, B, C, D

pytestmark = pytest.mark.in_memory


def sections(candidate, language="en"):
    answer = candidate.request("GET", "/data.html", **{"Accept-Language": language})
    assert answer.status_code == 200, answer.json
    return dict(re.findall(r'(?s)<section class="card" id="(\w+)">(.*?)</section>', answer.text))


def filled(candidate, language="en"):
    nothing = f">{say('own_data.nothing', language)}<"
    return {name for name, text in sections(candidate, language).items() if nothing not in text}


def test_every_stored_kind_is_shown_or_left_out_for_a_reason():
    kinds = [kind for _, kind in _kinds(SeasonKeys("2030"))]
    assert {kind.download for kind in kinds} - set(get_args(LeftOut)) == SECTIONS.keys()
    # A bare record is a marker. A notice only points to what the other sections show.
    # The notes of calls may tell what programs did.
    hidden = (kind for kind in kinds if kind.download not in SECTIONS)
    assert {kind.model for kind in hidden if kind.erasure == "owned"} == {Record, Notice, Calls}


def test_a_whole_year_is_in_the_file_and_nobody_else_is(world):
    world.council.do("/settings", SETTINGS | {"waiting_lists": False})
    me, staff = world.candidate(A), world.program("galil")
    [day] = staff.do("/days", DAY)["days"]
    me.do("/applications", {"program": "galil", "day": day["id"]})
    world.council.do("/announcements", WORDS | {"audience": "everyone", "subject": "<b>News"})
    world.with_submissions()
    staff.do("/messages", {"kind": "suitable", "candidates": [A]})
    receipts = [me.get().json["submission"]["receipt"]["code"]]
    receipts.append(me.rank("galil", replaces=1).json["receipt"]["code"])
    world.council.do(f"{world.path_of(A)}/link")
    world.run()
    assert not filled(me) & {"result", "seat", "answers"}

    world.release()
    me.do("/aftermarket/survey", {"pressed": "yes"})
    me.do("/aftermarket/give-up", {"program": "galil"})
    me.do("/aftermarket/seeking", {"seeking": True, "note": "Any north"})
    staff.do("/aftermarket/offer", {"candidate": world.season.candidate(A).handle})
    world.dispatch()
    for language in LANGUAGES:
        assert filled(me, language) == SECTIONS.keys()
    own = sections(me)
    assert re.findall(r"Receipt ([\w-]+)", own["lists"]) == receipts
    assert f"{receipts[1]}. This is the list that counts" in own["lists"]
    assert "Gave up the seat" in own["seat"]
    assert "Any north" in own["answers"]
    assert "&lt;b&gt;News" in own["announcements"]
    assert not any(other in str(own) for id_ in (B, C, D) for other in (id_, NAMES[id_]))
    assert "download_own_data" in [entry["what"] for entry in world.log()]
    assert say("survey.pressed") in own["survey"]
    assert say("survey.pressed") not in sections(world.acting_for(A))["survey"]


def test_what_programs_look_up_and_rank_leaves_the_file_as_it_was(world):
    me = world.candidate(A)
    before = sections(me)
    for staff in (world.program("galil"), world.acting_for("negev")):
        staff.do("/lookups", {"people": [{"id": A, "name": NAMES[A]}]})
    world.with_submissions()
    after = sections(me)
    assert {name for name in SECTIONS if before[name] != after[name]} <= {"lists", "mail"}


def test_nothing_of_an_ids_former_holder_is_in_it(world):
    world.with_submissions().council.do(f"{world.path_of(A)}/link")
    world.council.do("/announcements", WORDS | {"audience": "everyone"})
    world.register("Someone Else", A, "else@example.org")
    world.now += timedelta(minutes=1)
    world.council.do(f"{world.path_of(A)}/link")
    world.settle(for_claimant=True)
    world.dispatch()
    assert filled(world.candidate(A)) == {"details", "mail"}
    assert not re.search(f"{NAMES[A]}|alef@", str(sections(world.candidate(A))))
    world.now += timedelta(minutes=1)
    world.council.do(f"{world.path_of(A)}/link")
    assert "looks" in filled(world.candidate(A))


def test_nothing_of_an_erased_person_with_the_same_id_is_in_it(world):
    world.council.do(f"{world.path_of(A)}/link")
    world.council.do("/announcements", WORDS | {"audience": "everyone"})
    world.erase(A)
    world.now += timedelta(minutes=1)
    assert filled(world.register("Someone Else", A, "else@example.org")) <= {"details", "mail"}
