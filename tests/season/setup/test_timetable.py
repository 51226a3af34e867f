"""A season's dates come in order, and it can stay off the site until it is ready."""

from datetime import datetime, timedelta

import pytest

from tests.support.people import DEADLINE, new_season

pytestmark = pytest.mark.in_memory


def days(**dates):
    return {name: (DEADLINE + timedelta(days=n)).isoformat() for name, n in dates.items()}


def save(world, **dates):
    return world.council.post("/settings", new_season(**days(**dates))["settings"])


def faults(answer):
    return {told["place"]["field"]: told["code"] for told in answer.json["problems"]}


@pytest.mark.parametrize(
    ("dates", "expected"),
    [
        ({"results_expected": -1}, {"results-expected": "results_too_early"}),
        ({"confirm_by": -1}, {"confirm-by": "confirm_too_early"}),
        ({"results_expected": 3, "confirm_by": 2}, {"confirm-by": "confirm_too_early"}),
    ],
)
def test_dates_out_of_order_are_refused_at_their_field(world, dates, expected):
    opened = world.council.post("/api/council/seasons", new_season("2031", **days(**dates)))
    assert faults(opened) == faults(save(world, **dates)) == expected
    assert not any("2031/" in key for key in world.stored())


def test_a_later_deadline_takes_the_dates_that_it_passes_along_and_says_so(world):
    def dates(answer):
        settings = answer.json["season"]["settings"]
        names = ("deadline", "results_expected", "confirm_by")
        return [datetime.fromisoformat(settings[name]) for name in names]

    before = dates(save(world, results_expected=1, confirm_by=2))
    late = save(world, results_expected=3, confirm_by=2)
    assert faults(late) == {"confirm-by": "results_after_confirm"}

    answer = save(world, deadline=3, results_expected=1, confirm_by=2)
    assert dates(answer) == [date + timedelta(days=3) for date in before]
    assert answer.json["moved"] == ["results_expected", "confirm_by"]
    assert [one["code"] for one in answer.json["warnings"]] == [
        "moved_results_expected",
        "moved_confirm_by",
    ]
    assert dates(save(world, deadline=3, results_expected=1, confirm_by=2)) == dates(answer)
    assert save(world, deadline=3.5, results_expected=4, confirm_by=5).json["moved"] == []


def test_stored_dates_that_are_out_of_order_bar_no_other_change(world):
    old = world.season.record.settings
    early = old.copy_with(results_expected=DEADLINE - timedelta(days=1))
    world.season.change("", "edit_settings", lambda r: r.with_settings(old, early, world.now))
    settings = world.council.get("/settings").json["season"]["settings"]
    world.council.do("/settings", settings | {"title": "Renamed"})
    assert world.season.record.settings.title == "Renamed"


def test_a_new_season_can_stay_off_the_site(world):
    before = world.stored(world.deployment.site)
    world.council.do("/api/council/seasons", new_season("2031") | {"show": False})
    assert world.stored(world.deployment.site) == before
    assert world.visitor.get("/registration").json["season"]["id"] == "2030"
    world.season_id = "2031"
    assert [entry["what"] for entry in world.log()] == ["open"]


def said(answer):
    return [told["code"] for told in answer["warnings"]]


def test_a_deadline_in_the_past_is_refused_on_request_and_else_warned_of(world):
    past = new_season(**days(deadline=-8))["settings"]
    asked = world.council.post("/settings", past | {"only_future": True})
    assert (faults(asked), world.season.phase) == ({"deadline": "passed_deadline"}, "open")
    saved = world.council.do("/settings", past)
    assert (said(saved), saved["phase"]) == (["passed_deadline"], "closed")
    assert (saved["dates_ahead"], saved["is_told"]) == ([], False)
    assert said(world.council.do("/settings", past | {"contact": "x", "only_future": True})) == []


def test_a_new_seasons_past_dates_are_refused_only_on_request(world):
    new = new_season("2031", **days(deadline=-9, results_expected=-8, confirm_by=1))
    assert faults(world.council.post("/api/council/seasons", new | {"only_future": True})) == {
        "deadline": "passed_deadline",
        "results-expected": "passed_results_expected",
    }
    assert world.council.do("/api/council/seasons", new)["phase"] == "closed"


def test_after_the_release_a_date_for_confirming_in_the_past_is_asked_about(world):
    world.played_out().now = DEADLINE + timedelta(days=3)
    settings = new_season(**days(results_expected=1, confirm_by=2))["settings"]
    asked = world.council.post("/settings", settings | {"only_future": True})
    assert faults(asked) == {"confirm-by": "passed_confirm_by"}


def test_a_deadline_that_moves_after_the_seal_says_so_and_mails_nobody(world):
    world.with_submissions().council.do("/mailings", {"audience": "everyone", "letter": "link"})
    world.tick(days=8)
    world.council.do("/seal")
    world.forget_mail()
    saved = save(world, deadline=3, results_expected=5).json
    assert (said(saved), saved["phase"], saved["is_told"]) == (["still_sealed"], "sealed", False)
    ahead = world.council.get("/announcements").json["dates_ahead"]
    assert saved["dates_ahead"] == ahead == ["results_expected"]
    world.tick(minutes=6)
    assert world.outbox == []
    world.council.do("/reopen")
    ahead = world.council.get("/announcements").json["dates_ahead"]
    assert ahead == ["deadline", "results_expected"]
    world.tick(minutes=6)
    [mail] = world.mail_to("alef@example.org")
    assert "20.01.2030" in mail


def test_a_deadline_that_opens_nothing_says_why(world):
    world.council.do("/close")
    assert said(save(world, deadline=-1).json) == ["still_closed"]
    reopened = save(world, deadline=1).json
    assert (said(reopened), reopened["is_told"]) == ([], True)
    assert reopened["dates_ahead"] == ["deadline"]
    world.played_out()
    assert said(save(world, deadline=2).json) == ["still_released"]


def test_a_banner_whose_time_has_passed_is_refused_on_request_and_else_warned_of(world):
    banner = {"banner": {"text": "Closed today", **days(until=-8)}}
    asked = world.council.post("/banner", banner | {"only_future": True})
    assert faults(asked) == {"banner-until": "passed_banner_until"}
    assert world.season.record.banner is None
    assert said(world.council.do("/banner", banner)) == ["passed_banner_until"]
