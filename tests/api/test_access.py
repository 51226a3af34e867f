"""Every route, with every kind of token that must not open it."""

import re
from datetime import timedelta

import pytest

from matcher_lambda.api.app import create_api
from matcher_lambda.season.state.links import Token, UnverifiedToken
from tests.support.memory import MemoryWorld
from tests.support.people import A, D
from tests.support.world import Actor, World, codes, token_in

REGISTERED = ("990000044", "990000051", "990000069")


def routes(world):
    """Each route that needs a token, with the role whose it is."""
    blanks = {"handle": world.season.program("galil").handle, "season_id": "2030"}
    for rule in create_api(world.deployment).url_map.iter_rules():
        role = re.match("[a-z]+", rule.endpoint)[0]
        address = re.sub(r"<(\w+)>", lambda blank: blanks.get(blank[1], "x"), rule.rule)
        choice = re.search(r"<any\((.+)\):\w+>", address)
        words = re.findall(r"[\w-]+", choice[1]) if choice else ()
        for one in [address.replace(choice[0], word) for word in words] or [address]:
            if role != "visitor":
                yield from ((role, method, one) for method in rule.methods - {"HEAD", "OPTIONS"})


def status(world, token, method, address):
    return Actor(world, token, "").request(method, address).status_code


def claim(world, id_):
    form = {"name": "Test", "gender": "other", "school": "Any", "city": "Any"}
    world.visitor.do("/registration", {"id": id_, "email": f"{id_}@example.org", **form})
    return token_in(world.outbox[-1])


def tokens(world, claimed, candidate=A, program="galil"):
    return {
        "claim": claim(world, claimed),
        "candidate": world.candidate(candidate).token,
        "program": world.program(program).token,
        "council": world.council.token,
    }


def revoked_tokens(world):
    old = tokens(world, REGISTERED[0])
    Actor(world, old["claim"], "claim").do("")
    for party in (REGISTERED[0], A, "galil"):
        world.council.do(f"{world.path_of(party)}/revoke")
    link = world.council.do("/api/council/members", {"name": "Former Member"})["link"]
    world.council.do("/api/council/members/dismiss", {"name": "Former Member"})
    return old | {"council": link.partition("#")[2]}


def use(world, token, method, address):
    """Call a route that names no party, with a body that it takes. Returns the keys it touched."""
    actor, touched = Actor(world, token, "candidate"), []
    bodies = {"seeking": {"seeking": True}, "tickets": {}, "answer": {"seat": None}, "survey": {}}
    bodies["answers"] = {"answers": {}}
    body = bodies.get(address.rpartition("/")[2], {"program": "galil"})
    if "/applications" in address:  # these read the days of the program that they name
        body = {"program": "negev"}
    if address.endswith("/submissions"):
        is_open = world.season.phase == "open"
        body = {"ticket": actor.upload({"ranking": []}, replaces=1) if is_open else ""}

    def note(context, **_):
        touched.append(context["input_params"].get("Key") or context["input_params"]["Prefix"])

    world.s3.meta.events.register("before-call.s3", note)
    answer = actor.request(method, address, body)
    world.s3.meta.events.unregister("before-call.s3", note)
    assert answer.status_code < 300 or answer.status_code in (403, 404, 409), address
    return " ".join(touched)


def standing(world, token):
    """All that a candidate is told of themselves."""
    actor = Actor(world, token, "candidate")
    aftermarket = actor.get("/aftermarket").json | {"with_seats": None}
    return [*(actor.get(path).json for path in ("", "/result", "/applications")), aftermarket]


@pytest.mark.parametrize("is_released", [False, True])
def test_every_route_opens_to_no_token_but_its_own_holders(world, is_released):
    revoked = revoked_tokens(world.with_submissions())
    own, other_party = tokens(world, REGISTERED[1]), tokens(world, REGISTERED[2], D, "negev")
    other_party["council"] = World(world.s3.meta.endpoint_url).council.token
    other_season = tokens(world.with_season("2031").with_submissions(), REGISTERED[1])
    for season_id in ("2031", "2030"):
        world.season_id = season_id
        if is_released:
            world.run()
            world.release()
    walked, before = list(routes(world)), world.stored()
    assert len(walked) > 80

    partyless = []
    for role, method, address in walked:
        forged = own[role][:-40] + other_party[role][-40:]
        swapped = re.sub("_(2030)?_", "_2031_", own[role], count=1)
        refused = dict.fromkeys(["", "nonsense", own[role][:-1], forged, swapped], 401)
        refused |= {revoked[role]: 401} | {own[other]: 403 for other in own.keys() - {role}}
        if role == "council":  # members belong to a deployment, and to no season
            refused[other_party[role]] = 401
        elif address.startswith("/api/programs/"):
            refused |= {other_party[role]: 403, other_season[role]: 403}
        else:
            partyless.append((role, method, address))
        assert {one: status(world, one, method, address) for one in refused} == refused, address
    assert world.stored() == before
    for role, method, address in walked:
        assert method == "POST" or status(world, own[role], method, address) in (200, 404, 409)

    # Where no party is named, another's token is let in, to its holder's own data alone.
    parties = (world.season.program("galil"), *map(world.season.candidate, (A, REGISTERED[1])))
    candidates = [one["candidate"] for one in (own, other_party, other_season)]
    earlier = [standing(world, token) for token in candidates]
    for role, method, address in partyless:
        touched = use(world, other_party[role], method, address)
        assert "/2030/" in touched
        assert not any(party.handle in touched for party in parties), address
        assert "/2030/" not in use(world, other_season[role], method, address), address
    is_changed = [standing(world, t) != old for t, old in zip(candidates, earlier, strict=True)]
    assert is_changed == [False, True, True]


# All that the help desk may call. Any other route, including one added later, must refuse it.
SEASON = "/api/council/seasons/2030"
HELP_DESKS = {
    ("GET", "/api/council"),
    *(("POST", f"/api/council/authenticator/{step}") for step in ("setup", "confirm", "pass")),
    ("GET", f"{SEASON}/settings"),
    *(("POST", f"{SEASON}/candidates/{how}") for how in ("search", "find")),
    *(("GET", f"{SEASON}/candidates/<handle>{part}") for part in ("", "/history")),
    *(
        ("POST", f"{SEASON}/candidates/<handle>/{act}")
        for act in ("resend", "calls", "calls/x/remove")
    ),
}


@pytest.mark.parametrize("is_released", [False, True])
def test_every_route_but_its_own_few_refuses_the_help_desk(is_released):
    world = MemoryWorld().with_season()
    world = world.played_out() if is_released else world.with_submissions()
    desk, handle = world.help_desk, world.season.program("galil").handle
    before, opened = world.stored(), set()
    for role, method, address in routes(world):
        if (method, address.replace(handle, "<handle>")) in HELP_DESKS:
            opened.add((method, address))
            continue
        answer = desk.request(method, address)
        assert answer.status_code == 403, address
        assert role != "council" or codes(answer) == ["full_members_only"], address
    assert world.stored() == before
    assert len(opened) == len(HELP_DESKS)
    for method, address in opened:
        own = address.replace(handle, world.season.candidate(A).handle)
        assert status(world, desk.token, method, own) in (200, 422), address


def test_a_seasons_secret_cannot_make_a_council_link(world):
    member = UnverifiedToken(world.council.token).verified(world.deployment.secret, world.now)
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
    for path in ("/nothing", "/שום-דבר"):
        assert codes(candidate.get(path)) == ["no_such_route"]
    assert codes(candidate.post("/tickets", {"replaces": "x"})) == ["json_needs_whole_number"]
    assert codes(candidate.post("/tickets", {"x": "y" * 3_000_000})) == ["upload_too_large"]
