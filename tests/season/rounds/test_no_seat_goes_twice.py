"""Nobody holds two seats, no seat goes twice, and no round takes a held seat away.

That holds whichever storage call fails, and whatever else happens just before any of them.
"""

from collections import Counter
from datetime import timedelta
from itertools import count
from random import Random

import pytest

from matcher_lambda.season.seats.ledger import current_seats
from matcher_lambda.season.storage.refusals import StorageError
from matcher_lambda.season.worker import JobCrashedError
from tests.support.people import RANKINGS, A, B, C, D


@pytest.fixture(autouse=True)
def one_call_at_a_time(monkeypatch):
    monkeypatch.setattr("matcher_lambda.season.storage.parallel.THREADS", 1)


def fail():
    raise StorageError


def deliver_all(world):
    """With the retry that Lambda makes by itself."""
    while world.queue:
        event = world.queue.pop(0)
        try:
            world.deliver(event)
        except JobCrashedError:
            world.now += timedelta(minutes=1)
            world.deliver(event)


def request(actor, path, asked):
    """As a page sends it: again, if the first try met a fault."""

    def send():
        answer = actor.post(path, asked)
        return actor.post(path, asked) if answer.status_code >= 500 else answer

    return send


def seats_now(after):
    """No program is past its seats."""
    now = current_seats(after.world.season)
    seats = {id_: now.seats[after.handle(id_)] for id_ in RANKINGS}
    assert all(n <= now.capacities[p] for p, n in Counter(filter(None, seats.values())).items())
    return seats


def at_each_call(world, interruption, flow):
    """Yields once for each storage call of `flow`, after playing it with `interruption` there."""
    for number in count():
        outcomes = []

        def interrupt(outcomes=outcomes):
            outcomes.append(None)
            outcomes[0] = interruption()

        with world.branch():
            with world.at_call(number, interrupt):
                flow()
                deliver_all(world)
            if not outcomes:
                assert number > 3
                return
            yield outcomes[0]


def a_release(after):
    after.answer(B, "negev", waits=True)
    after.leave(A, "galil")
    after.open_round()
    return request(after.council, "/rounds/release", {"run": after.run_round()["id"]})


def a_whole_round(after):
    after.answer(B, "negev", waits=True)
    after.leave(A, "galil")
    steps = [("open", {}), ("run", {}), ("release", {"run": "round-2"})]
    requests = [request(after.council, f"/rounds/{step}", asked) for step, asked in steps]

    def play():
        for send in requests:
            assert send().status_code < 300
            deliver_all(after.world)

    return play


def a_lapse(after):
    after.answer(C, "galil")
    after.pass_the_date()
    return request(after.council, "/placements/lapse", {"candidates": after.search()["overdue"]})


def an_answer(after):
    return request(
        after.world.candidate(B), "/aftermarket/answer", {"seat": "negev", "waits": True}
    )


def a_placement(after):
    after.leave(C, "galil")
    return request(after.council, f"{after.world.path_of(D)}/seat", {"program": "galil"})


@pytest.mark.slow
@pytest.mark.parametrize("prepare", [a_whole_round, a_lapse, an_answer, a_placement])
def test_a_fault_at_any_call_ends_as_if_there_had_been_none(after, prepare):
    def state():
        views = [after.view(id_) for id_ in RANKINGS]
        histories = [[event["how"] for event in view["history"]] for view in views]
        return seats_now(after), [(view["status"], view["waits"]) for view in views], histories

    world, flow = after.world, prepare(after)
    before = state()
    with world.branch():
        flow()
        deliver_all(world)
        expected = state()
    assert expected != before
    for _ in at_each_call(world, fail, flow):
        assert state() == expected


def test_an_offer_accepted_at_any_call_of_a_release_takes_the_seat_or_is_refused(after):
    flow = a_release(after)
    after.allow("galil", may_pass_over=True)
    after.offer("galil", A)
    accept = request(after.world.candidate(A), "/aftermarket/accept", {"program": "galil"})
    seen = set()
    for answer in at_each_call(after.world, accept, flow):
        seen.add(answer.status_code)
        winners = {A: "galil", B: "negev"} if answer.status_code == 200 else {A: None, B: "galil"}
        assert winners.items() <= seats_now(after).items()
    assert seen == {200, 409}


@pytest.mark.parametrize("is_release_first", [True, False])
def test_whoever_is_told_that_they_no_longer_wait_is_not_moved(after, is_release_first):
    release = a_release(after)
    stop = request(
        after.world.candidate(B), "/aftermarket/answer", {"seat": "negev", "waits": False}
    )
    answers, seen = [], set()

    def stop_waiting():
        answers.append(stop())

    def release_whole():
        release()
        deliver_all(after.world)

    pair = (stop_waiting, release) if is_release_first else (release_whole, stop_waiting)
    for _ in at_each_call(after.world, *pair):
        seen.add(status := answers[-1].status_code)
        assert seats_now(after)[B] == ("negev" if status == 200 else "galil")
    assert seen == {200, 409}


def test_whoever_is_told_that_their_seat_is_confirmed_keeps_it(after):
    flow, seen = a_lapse(after), set()
    confirm = request(after.world.candidate(A), "/aftermarket/answer", {"seat": "galil"})
    for answer in at_each_call(after.world, confirm, flow):
        seen.add(answer.status_code)
        assert seats_now(after)[A] == ("galil" if answer.status_code == 200 else None)
    assert seen == {200, 409}


def any_step(after, random):
    """Who asks, where, and for what."""
    world, id_ = after.world, random.choice(list(RANKINGS))
    to, seat = random.choice(["galil", "negev"]), seats_now(after)[id_]
    me, path, council = world.candidate(id_), world.path_of(id_), after.council
    anyway = {"beyond_quota": True, "passing_over": True}
    everyone = {"candidates": [after.handle(other) for other in RANKINGS]}
    steps = [
        *[(me, "/aftermarket/answer", {"seat": seat, "waits": random.random() < 0.8})] * 3,
        (me, "/aftermarket/give-up", {"program": to}),
        (me, "/aftermarket/seeking", {"seeking": True}),
        (me, "/aftermarket/accept", {"program": to}),
        (world.program(to), "/aftermarket/offer", {"candidate": after.handle(id_)}),
        (council, f"{path}/seat", {"program": to, "instead_of": seat} | anyway),
        (council, "/placements/lapse", everyone),
        *[(council, "/rounds/open", {}), (council, "/rounds/run", {})] * 2,
        *[(council, "/rounds/release", {"run": world.season.record.round_run})] * 3,
    ]
    return random.choice(steps)


def test_in_any_order_a_round_only_ever_moves_people_up(after):
    world, moves = after.world, 0
    after.pass_the_date()
    for seed in range(12):
        random = Random(seed)
        with world.branch():
            for _ in range(40):
                actor, path, asked = any_step(after, random)
                before = {id_: after.view(id_) for id_ in RANKINGS} if "/rounds" in path else {}
                with world.at_call(random.randrange(60), fail):
                    assert request(actor, path, asked)().status_code < 500
                    deliver_all(world)
                seats = seats_now(after)
                for id_, view in before.items():
                    assert seats[id_] in (view["seat"], *(view["above"] if view["waits"] else ()))
                    moves += seats[id_] != view["seat"]
    assert moves > 5
