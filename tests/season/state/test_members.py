"""The council's members."""

from datetime import timedelta

from tests.support.people import DEADLINE
from tests.support.world import codes

LATER = (DEADLINE + timedelta(days=1)).isoformat()


def mailed(world):
    return sorted(mail["To"].partition("@")[0] for mail in world.outbox)


def test_a_dismissed_members_links_stay_dead(world):
    council = world.council
    link = council.do("/api/council/members", {"name": "Second"})["link"]
    second = type(council)(world, link.partition("#")[2], "council")
    assert second.get("/members").json["members"] == ["Second", "Test Member"]
    assert codes(second.post("/members/dismiss", {"name": "second"})) == ["dismiss_self"]
    council.do("/api/council/members/dismiss", {"name": "Second"})
    council.do("/api/council/members", {"name": "Second"})
    assert codes(second.get()) == ["link_revoked"]
