"""No request's storage calls grow with the season, unless its answer does."""

from collections import defaultdict

import pytest

from matcher_lambda.season.seats.directory import directory_of
from matcher_lambda.season.state.audit_log import whole_log
from matcher_lambda.season.state.copies import TO_THE_END
from matcher_lambda.season.submissions.revisions import all_reports
from matcher_lambda.season.workspace.following import unsubmitted_by_program
from matcher_lambda.season.workspace.noted import notes_about
from tests.support import every_route
from tests.support.contract import check_answer, operations
from tests.support.markets import program
from tests.support.memory import MemoryWorld
from tests.support.people import B, crowd

_A_PROGRAM = 12
# The most calls that one more program may add. These answers have a line for each program, or for
# each notice.
BY_PROGRAM = {"/programs/activity": 3, "/outbox": 1}


class Counting(MemoryWorld):
    """Each copy reads a changed object once, whoever asks first. That read is not counted."""

    def __init__(self):
        super().__init__()
        self.calls, self.is_counting = defaultdict(list), True

    def _call_api(self, event, context):
        made = []
        if self.is_counting and self.deployment.data.read("seasons/2030/season.json"):
            directory_of(self.season, TO_THE_END)
            whole_log(self.season, TO_THE_END)
            all_reports(self.season)
            unsubmitted_by_program(self.season)
            notes_about(self.season, B)
        self.before_call = lambda: made.append(1)
        try:
            return super()._call_api(event, context)
        finally:
            self.before_call, self.last = lambda: None, len(made)

    def check(self, method, address, answer):
        if self.is_counting and answer.status_code < 300:
            self.calls[check_answer(method, address, answer)].append(self.last)


def add_bystanders(world, programs):
    """Other programs, with their own applicants, workspaces, reports and messages."""
    ids = [f"far{number}" for number in range(programs)]
    world.council.do("/programs", {"programs": [{"id": id_, "name": id_} for id_ in ids]})
    world.import_roster(crowd(programs * _A_PROGRAM))
    for number, id_ in enumerate(ids):
        own = [f"p{n:04}" for n in range(number * _A_PROGRAM, (number + 1) * _A_PROGRAM)]
        for person in own:
            world.candidate(person).do("/applications", {"program": id_})
            world.candidate(person).rank(id_)
            world.council.get(world.path_of(person))
        staff = world.program(id_)
        staff.submit(program(id_, _A_PROGRAM, dict.fromkeys(own, 1)))
        staff.get("/workspace")
        staff.do("/messages", {"kind": "suitable", "candidates": own})


def calls_with(programs, monkeypatch):
    world, enrol = Counting(), every_route._enrol

    def enrol_more(world, council):
        world.is_counting = False
        add_bystanders(world, programs)
        world.is_counting = True
        enrol(world, council)

    with monkeypatch.context() as patch:
        patch.setattr("matcher_lambda.season.jobs.job._LATEST", 5)
        patch.setattr(every_route, "_enrol", enrol_more)
        patch.setattr("matcher_lambda.season.state.copies._WORTH_STORING", 1)
        every_route.call_every_route(world.with_season())
    return {route: max(calls) for route, calls in world.calls.items()}


@pytest.mark.slow
def test_every_route_at_two_sizes(monkeypatch):
    small, large = (calls_with(programs, monkeypatch) for programs in (1, 5))
    assert small.keys() == set(operations())
    grown = {route: (calls, large[route]) for route, calls in small.items() if large[route] > calls}
    excess = {
        (method, path): (before, after)
        for (method, path), (before, after) in grown.items()
        if after - before > 4 * BY_PROGRAM.get(path.rpartition("}")[2], 0)
    }
    assert excess == {}
