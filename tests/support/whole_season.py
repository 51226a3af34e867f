"""A season that uses every job and stores every kind of document."""

from tests.support.markets import program
from tests.support.people import A, B, C, D

NEWCOMER = "990000044"
SEATS = {A: "galil", B: "negev", C: None, D: "galil", NEWCOMER: None}


def play_whole_season(world):
    """It ends with `SEATS`, after C has given up a seat and D has accepted it."""
    council = world.council
    council.do("/lists", {"schools": ["North High"], "cities": {"Haifa": "Coast"}})
    world.register("Test He", NEWCOMER, "he@example.org")
    world.register("Test Vav", A, "vav@example.org")
    [dispute] = council.get("/disputes").json["disputes"]
    council.do(f"/disputes/{dispute['claim']}", {"for_claimant": False})
    council.do("/mailings", {"audience": "everyone", "letter": "link"})
    world.with_submissions()
    negev = world.program("negev")
    negev.do("/lookups", {"people": [{"id": B, "name": "Test Bet"}]})
    assert negev.submit(program("negev", 1, {B: 0, A: 2, D: 3}), replaces=1).status_code == 200
    negev.do("/messages", {"kind": "reserved", "candidates": [B]})
    council.do("/readiness")
    council.do("/runs")
    assert (world.run()["state"], world.release()["state"]) == ("done", "done")
    world.candidate(C).do("/aftermarket/give-up", {"program": "galil"})
    world.candidate(D).do("/aftermarket/seeking", {"seeking": True})
    world.program("galil").do("/aftermarket/offer", {"candidate": world.season.candidate(D).handle})
    world.dispatch()  # the mail of an offer that was accepted first would wait, and then be dropped
    world.candidate(D).do("/aftermarket/accept", {"program": "galil"})
