"""Every route, with every kind of token that must not open it."""

import re
from dataclasses import replace
from datetime import timedelta

from matcher_lambda.api.app import create_api
from matcher_lambda.season.links import Presented, Token
from tests.support.people import A
from tests.support.world import Actor, codes


def routes(world):
    blanks = {"handle": world.season.program("galil").handle, "season_id": "2030"}
    blanks |= {"act": "accept", "what": "link", "how": "reopen"}
    for rule in create_api(world.deployment).url_map.iter_rules():
        address = re.sub(r"<(?:[^<>]+:)?(\w+)>", lambda blank: blanks.get(blank[1], "x"), rule.rule)
        for method in rule.methods - {"HEAD", "OPTIONS"}:
            yield rule.endpoint.partition(".")[0], method, address


def status(world, token, method, address):
    return Actor(world, token, "").request(method, address).status_code


def test_every_route_refuses_all_but_its_own_role(world):
    actors = {
        "candidate": world.candidate(A),
        "program": world.program("galil"),
        "council": world.council,
    }
    before, walked = world.stored(), 0
    for role, method, address in routes(world):
        if role in ("visitor", "claim"):
            assert (
                role == "visitor"
                or status(world, actors["candidate"].token, method, address) == 403
            )
            continue
        own = actors[role.partition("_")[0]]
        signer = world.deployment if role.startswith("council") else world.season
        revoked = replace(
            Presented(own.token).verified(signer.secret, world.now), generation=0
        ).text
        forged = own.token.replace("_1_", "_2_")
        for bad in ("", "nonsense", own.token[:-1], forged, revoked):
            assert status(world, bad, method, address) == 401, (address, bad)
        for other in actors.values():
            if other is not own:
                assert status(world, other.token, method, address) == 403, address
        walked += 1
    assert walked > 60
    assert world.stored() == before


def test_a_programs_routes_refuse_another_institution_and_another_season(world):
    own = [route[1:] for route in routes(world) if route[2].startswith("/api/programs/")]
    strangers = [world.program("negev"), world.with_season("2031").program("galil")]
    assert own
    for stranger in strangers:
        assert {status(world, stranger.token, *route) for route in own} == {403}


def test_a_seasons_secret_cannot_make_a_council_link(world):
    member = Presented(world.council.token).verified(world.deployment.secret, world.now)
    made = Token("council", "2030", member.handle, 1, secret=world.season.secret)
    assert status(world, made.text, "GET", "/api/council") == 403


def test_one_link_covers_an_institutions_programs(world):
    programs = world.program("galil").get("/api/programs").json["programs"]
    assert [program["id"] for program in programs] == ["galil", "golan"]


def test_a_council_link_expires(world):
    council = world.council
    world.now += timedelta(days=31)
    assert codes(council.get()) == ["link_expired"]


def test_a_refusal_is_in_the_readers_language(world):
    answer = Actor(world, "x", "candidate").request("GET", **{"Accept-Language": "he-IL,en;q=0.5"})
    assert answer.json["problems"][0]["message"].startswith("הקישור")
    assert answer.headers["Cache-Control"] == "no-store"


def test_an_unknown_route_and_a_bad_body_get_problems_too(world):
    candidate = world.candidate(A)
    assert codes(candidate.get("/nothing")) == ["no_such_route"]
    assert codes(candidate.post("/tickets", {"replaces": "x"})) == ["json_needs_whole_number"]
    assert codes(candidate.post("/tickets", {"x": "y" * 3_000_000})) == ["upload_too_large"]
