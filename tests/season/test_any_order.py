"""Guarantees 1 and 8 to 11 hold, and a release stays in reach, whatever is done in whatever order.

ANY_ORDER_SEASONS sets how many seasons are played.
"""

import os
import secrets
from datetime import timedelta
from itertools import count

import pytest
from hypothesis import HealthCheck, Phase, note, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

from tests.support.any_order import IDS, NAMES, SEATS
from tests.support.any_year import Year
from tests.support.memory import Death

SEASONS = int(os.environ.get("ANY_ORDER_SEASONS", "4"))

PERSON = st.integers(0, len(NAMES) - 1)
ID = st.none() | st.sampled_from(IDS)  # None is the person's own
PROGRAM = st.sampled_from(list(SEATS))
WORDS = st.sampled_from(("Hikes", "Study"))


def action(name, **arguments):
    return st.tuples(st.just(name), st.fixed_dictionaries(arguments))


STARTING_JOBS = (
    action("import_row", person=PERSON, id_=ID),
    action("report", program_id=PROGRAM, person=PERSON, id_=ID),
    action("notify", program_id=PROGRAM, person=PERSON),
    action("change_id", person=PERSON, id_=ID),
    action("merge", person=PERSON),
    action("erase", person=PERSON),
    action("erase_lost_claim"),
    action("press", path=st.sampled_from(("/run", "/runs", "/readiness"))),
    action("run_and_release"),
    action("run_round_and_release"),
    action("lapse"),
    action("try_out", search=st.sampled_from((None, "each", "lists"))),
    action("ask", program_id=PROGRAM, is_asked=st.booleans(), for_programs=st.booleans()),
)
AFTER_THE_MATCH = (
    action("move", person=PERSON),
    action("answer", person=PERSON, waits=st.booleans()),
    action("offer", program_id=PROGRAM, person=PERSON),
    action("accept", person=PERSON),
    action("place", person=PERSON, program_id=PROGRAM),
    action("add_seat", program_id=PROGRAM, seen=st.integers(0, 1)),
    action("withdraw", person=PERSON, how=st.sampled_from(("withdraw", "reinstate"))),
    action("close_program", program_id=PROGRAM, is_withdrawn=st.booleans()),
    action("round", step=st.sampled_from(("open", "run", "release", "cancel"))),
)
SEAT_ACTIONS = st.one_of(AFTER_THE_MATCH)
JOBS = st.one_of(STARTING_JOBS)
ACTIONS = st.one_of(
    *STARTING_JOBS,
    action("register", person=PERSON, id_=ID),
    action("rank", person=PERSON, ranking=st.lists(PROGRAM, unique=True)),
    action("settle", for_claimant=st.booleans()),
    action("settle_doubts"),
    action("apply", person=PERSON, program_id=PROGRAM),
    action("edit_page", program_id=PROGRAM, text=WORDS, seen=st.none() | WORDS),
    action("import_programs"),
    action(
        "message", program_id=PROGRAM, person=PERSON, kind=st.sampled_from(("suitable", "declined"))
    ),
    action("note_call", person=PERSON),
    action("press", path=st.sampled_from(("/close", "/unseal", "/reopen", "/cancel-correction"))),
    *AFTER_THE_MATCH,
)
CALL = st.sampled_from([*range(5, 60), *range(60, 200, 5)])


def die():
    raise Death


class AnyOrder(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.play = Year()
        self.world = self.play.world

    def do(self, asked):
        name, arguments = asked
        person = {"person": self.play.people[arguments["person"]]} if "person" in arguments else {}
        getattr(self.play, name)(**arguments | person)

    @initialize(ids=st.lists(ID, min_size=len(NAMES), max_size=len(NAMES)), again=PERSON, id_=ID)
    def registration(self, ids, again, id_):
        for person, typed in [
            *zip(self.play.people, ids, strict=True),
            (self.play.people[again], id_),
        ]:
            self.play.register(person, typed)
            self.play.rank(person, list(SEATS))
        for program_id, person in zip(SEATS, self.play.people, strict=False):
            self.play.report(program_id, person, None)
            self.play.ask(program_id, is_asked=True, for_programs=True)
        for person in self.play.people:
            self.play.apply(person, "galil")
        self.play.edit_page("galil", "Hikes", None)

    @rule(asked=ACTIONS)
    def act(self, asked):
        self.do(asked)

    @rule(asked=ACTIONS)
    def act_and_wait(self, asked):
        self.do(asked)
        self.play.finish_jobs()

    @rule(first=JOBS, call=CALL, second=ACTIONS)
    def act_during_a_job(self, first, call, second):
        def meanwhile():
            self.do(second)
            for _ in list(self.world.queue):
                self.play.deliver()

        self.play.finish_jobs()
        self.do(first)
        with self.world.at_call(call, meanwhile):
            self.play.deliver()

    @precondition(lambda self: self.world.season.record.release)
    @rule(asked=st.lists(SEAT_ACTIONS, min_size=2, max_size=4))
    def act_after_the_match(self, asked):
        for one in asked:
            self.do(one)

    @precondition(lambda self: self.world.season.record.release)
    @rule(first=SEAT_ACTIONS, call=CALL, second=SEAT_ACTIONS)
    def act_during_a_request(self, first, call, second):
        self.play.is_overlapping = True
        with self.world.at_call(call, lambda: self.do(second)):
            self.do(first)
        self.play.is_overlapping = False

    @rule(asked=JOBS, call=CALL)
    def a_job_dies(self, asked, call):
        self.play.finish_jobs()
        self.do(asked)
        try:
            with self.world.at_call(call, die):
                self.play.deliver()
        except Death:
            note("The worker died")

    @rule(movers=st.lists(PERSON, max_size=3))
    def release_and_move(self, movers):
        self.play.reach_release()
        for mover in movers:
            self.play.move(self.play.people[mover])

    @invariant()
    def the_guarantees_hold(self):
        play = self.play
        self.world.now += timedelta(minutes=3)
        play.check_nobody_inherits()
        play.check_seats()
        play.check_pages_are_as_written()
        with self.world.branch():
            tokens = [list(person.tokens) for person in play.people]
            play.finish_jobs()
            play.check_the_erased_are_nowhere()
            play.check_all_agree()
            play.reach_release()
            play.check_all_agree()
            play.check_receipts_count()
            play.check_nobody_inherits()
        for person, own in zip(play.people, tokens, strict=True):
            person.tokens = own


@pytest.mark.slow
def test_the_guarantees_hold_in_any_order(monkeypatch):
    def start():
        """The same steps must meet the same keys in the same order, or nothing can be replayed."""
        numbers = count(1)
        monkeypatch.setattr(secrets, "token_hex", lambda size: f"{next(numbers):0{2 * size}x}")
        return AnyOrder()

    monkeypatch.setattr("matcher_lambda.season.storage.parallel.THREADS", 1)
    played = settings(
        max_examples=SEASONS,
        stateful_step_count=20,
        suppress_health_check=list(HealthCheck),
        phases=[Phase.generate],
    )
    run_state_machine_as_test(start, settings=played)
