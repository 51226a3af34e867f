"""Whatever shows the council a person leaves an entry in the log."""

from matcher_lambda.season.state.season import Season
from tests.support.contract import check_answer
from tests.support.every_route import play_the_year
from tests.support.memory import MemoryWorld
from tests.support.people import NAMES


def test_no_council_route_names_a_candidate_without_logging(monkeypatch):
    world, entries, unlogged, naming = MemoryWorld().with_season(), [], set(), set()

    def noted(method):
        return lambda *args, **details: (entries.append(args), method(*args, **details))[1]

    def call_api(event, context):
        entries.clear()
        return api(event, context)

    def check(method, address, answer):
        is_named = answer.is_json and any(mark in answer.text for mark in [*NAMES, *NAMES.values()])
        if address.startswith("/api/council") and is_named:
            naming.add(operation := check_answer(method, address, answer))
            unlogged.update([] if entries else [operation])

    for name in ("log", "log_read", "change"):
        monkeypatch.setattr(Season, name, noted(getattr(Season, name)))
    api, world.api, world.check = world.api, call_api, check
    play_the_year(world)
    assert len(naming) > 15
    # This one only reads the member's own file back to them.
    assert unlogged == {("POST", "/api/council/seasons/{season_id}/roster/checks")}
