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
