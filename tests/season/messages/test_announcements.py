"""The council writes to a group or a selection."""

import json

import pytest

from tests.support.bodies import LATER, REGISTRATION, SETTINGS
from tests.support.people import NAMES, REPORTS, A, B, C, D
from tests.support.world import codes, link_in

pytestmark = pytest.mark.in_memory

WORDS = {"subject": "News", "text": {"en": "<b>One</b>\n\nTwo", "he": "אחת"}}


def reached(world, audience, **more):
    world.outbox.clear()
    size = world.council.do("/announcements/audience", {"audience": audience, **more})
    world.council.do("/announcements", WORDS | {"audience": audience, **more})
    got = sorted(mail["To"].partition("@")[0] for mail in world.outbox)
    assert size["candidates"] == len(set(got) - {"north", "negev"})
    return " ".join(got)


def test_each_group_holds_whom_it_says_and_nobody_who_withdrew(world):
    world.candidate(A).rank("galil")
    world.candidate(B).rank()
    world.program("negev").submit(REPORTS["negev"])
    world.council.do(f"{world.path_of(C)}/withdraw")
    world.council.do("/readiness")
    groups = ("candidates", "submitted", "missing", "staff_missing", "everyone")
    assert [reached(world, group) for group in groups] == [
        "alef bet dalet",
        "alef",
        "dalet",
        "north",
        "alef bet dalet negev north",
    ]
    selection = {"candidates": [world.season.candidate(D).handle, "x"], "programs": ["golan"]}
    assert reached(world, "selection", **selection) == "dalet north"


def test_seats_make_groups_only_once_they_are_released(world):
    asked = WORDS | {"audience": "placed"}
    assert codes(world.council.post("/announcements", asked)) == ["not_released"]
    world.played_out()
    assert [reached(world, g) for g in ("placed", "unplaced")] == ["alef bet gimel", "dalet"]


def test_a_repeat_mails_nobody_and_a_parent_gets_no_link(world):
    world.council.do("/settings", SETTINGS)
    form = {key: REGISTRATION[key] for key in ("parent_email", "parent_consents")}
    world.register("Test He", "990000044", "he@example.org", **form)
    world.outbox.clear()
    for _ in range(2):
        world.council.do("/announcements", WORDS | {"audience": "candidates", "to_parents": True})
    assert len(world.outbox) == 6
    assert "אחת" in world.mail_to("alef@example.org")[0]
    own, parents = (
        next(mail for mail in world.outbox if mail["To"] == f"{name}@example.org")
        for name in ("he", "p")
    )
    assert "&lt;b&gt;One" in own.get_body(("html",)).get_content()
    assert link_in(own)
    assert link_in(parents) is None


def test_a_test_goes_to_one_address_and_blank_or_long_words_are_refused(world):
    world.council.do("/announcements/test", WORDS | {"address": "me@example.org"})
    assert [mail["To"] for mail in world.outbox] == ["me@example.org"] * 2
    for text in (" ", {"en": "x" * 10_001}):
        asked = WORDS | {"audience": "staff", "text": text}
        assert codes(world.council.post("/announcements", asked)) == ["text_length"]


def test_a_banner_is_public_and_an_erased_name_leaves_what_was_sent(world):
    world.council.do("/banner", {"banner": {"text": "Closed today", "until": LATER}})
    assert json.loads(world.deployment.site.read("season.json").content)["banner"]["text"]
    world.council.do("/announcements", {"audience": "staff", "subject": "x", "text": NAMES[A]})
    world.erase(A)
    assert [key for key in world.traces(NAMES[A]) if "/uploads/" not in key] == []
