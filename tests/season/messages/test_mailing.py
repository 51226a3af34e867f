"""The council's mailings."""

from datetime import timedelta

import pytest

from tests.support.people import DEADLINE, REPORTS, A

pytestmark = pytest.mark.in_memory

LATER = (DEADLINE + timedelta(days=1)).isoformat()


def mailed(world):
    return sorted(mail["To"].partition("@")[0] for mail in world.outbox)


def test_invitations_go_to_all_and_reminders_to_those_missing(world):
    world.council.do("/mailings", {"audience": "everyone", "letter": "link"})
    assert mailed(world) == ["alef", "bet", "dalet", "gimel", "negev", "north"]
    world.candidate(A).rank("galil")
    world.program("negev").submit(REPORTS["negev"])
    world.outbox.clear()
    for _ in range(2):
        world.council.do("/mailings", {"audience": "everyone", "letter": "reminder"})
    assert mailed(world) == ["bet", "dalet", "gimel", "north"]
