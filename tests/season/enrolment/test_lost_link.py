"""A lost link can be had again after the next season has opened."""

from datetime import timedelta

import pytest

from infra.local.outbox import paragraphs_of
from matcher_lambda.formats.input import limits
from tests.support.people import DEADLINE, A, new_season
from tests.support.world import token_in

pytestmark = pytest.mark.in_memory


def open_next(world, **more):
    deadline = (DEADLINE + timedelta(days=365)).isoformat()
    world.council.do("/api/council/seasons", new_season("2031", deadline=deadline) | more)
    world.outbox.clear()


def ask(world, email, id_=""):
    answer = world.visitor.post("/lost-link", {"email": email, "id": id_})
    return answer.status_code, answer.json


def tokens(mail):
    return [text.partition("#")[2] for text in paragraphs_of(mail) if text.startswith("http")]


def test_last_seasons_candidate_gets_their_link(world):
    open_next(world)
    assert ask(world, "alef@example.org", A) == ask(world, "nobody@example.org", A)
    [mail] = world.outbox
    assert token_in(mail) == world.candidate(A).token


def test_staff_get_both_seasons_links_in_one_mail(world):
    open_next(world)
    last = world.program("negev").token
    ask(world, "negev@example.org")
    world.season_id = "2031"
    assert list(map(tokens, world.outbox)) == [[last, world.program("negev").token]]


def test_the_limit_is_the_same_whoever_is_registered(world):
    open_next(world)
    most = limits.MAILS_AN_HOUR_TO_ONE_ADDRESS
    known, unknown = (
        [(ask(world, email), world.dispatch())[0] for _ in range(most + 1)]
        for email in ("negev@example.org", "x@example.org")
    )
    assert (known, known[-1][0], len(world.outbox)) == (unknown, 429, most)


def test_a_season_that_is_not_on_the_site_yet_gives_no_link(world):
    open_next(world, show=False)
    ask(world, "negev@example.org")
    assert list(map(tokens, world.outbox)) == [[world.program("negev").token]]


def test_a_named_colleague_gets_their_own_link_until_they_are_removed(world):
    staff = world.program("galil")
    added = staff.do("/team", {"name": "Test Dana", "email": "dana@example.org"})
    world.forget_mail()
    assert ask(world, "Dana@example.org") == ask(world, "nobody@example.org")
    [mail] = world.outbox
    assert (mail["To"], token_in(mail)) == ("dana@example.org", added["link"].partition("#")[2])
    staff.do("/team/remove", {"colleague": added["colleagues"][0]["handle"]})
    world.forget_mail()
    ask(world, "dana@example.org")
    assert world.outbox == []
