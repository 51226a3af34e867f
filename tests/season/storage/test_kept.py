"""What a process remembers is used again, and is never stale."""

from datetime import timedelta

from matcher_lambda.season.seats.directory import directory_of
from matcher_lambda.season.storage.remembering import Edition, recall, remember
from tests.support.after_match import CONFIRM_BY
from tests.support.people import A


def test_many_small_documents_do_not_push_out_a_large_one():
    remember("large", large := Edition("value", "tag"), size=10**6)
    for number in range(100):
        remember(("small", number), Edition(number, "tag"), size=10)
    assert (recall("large"), recall(("small", 0)), recall(("small", 99)).value) == (large, None, 99)


def test_a_directory_that_is_kept_still_follows_the_time(after):
    world = after.world
    own = directory_of(world.season).everyone[after.handle(A)]
    assert own.status == "unconfirmed"
    world.now = CONFIRM_BY + timedelta(seconds=1)
    assert own.status == "overdue"
