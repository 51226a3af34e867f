"""Whichever storage call goes wrong, and however, a retry ends in the same state."""

import json
import re
from datetime import timedelta
from types import SimpleNamespace

import pytest

from matcher_lambda.season.notices.outbox import Slip
from matcher_lambda.season.worker import JobCrashedError
from tests.support.after_match import AfterMatch
from tests.support.faults import FAULTS, Network
from tests.support.people import REPORTS, START, A, B, C, D
from tests.support.world import codes

# What differs between any two attempts: times, a worker's name and a log entry's id.
INCIDENTAL = re.compile(
    r'\d{4}-\d\d-\d\dT[\d:.]+Z|"worker":"\w+"|"id":"[0-9a-f]{12}"|\d{8}T\d+-\w+'
)
# The first try of these changes nothing, and boto3 repeats it. So one trial can spoil them all.
HARMLESS = {"503": ("Get", "List", "Put", "Delete"), "lost reply": ("Get", "List")}


def submitting(actor, content, replaces):
    def steps():
        issued = yield lambda: actor.post("/tickets", {"replaces": replaces})
        actor.upload(content, issued=issued)
        yield lambda: actor.submit_ticket(issued["ticket"])

    return steps


def posting(actor, path, asked):
    def steps():
        yield lambda: actor.post(path, asked)

    return steps


def a_ranking(world):
    return submitting(world.with_submissions().candidate(A), {"ranking": ["negev"]}, 1)


def a_report(world):
    return submitting(world.program("galil"), REPORTS["galil"], 0)


def the_run(world):
    world.with_submissions().council.do("/close")
    return posting(world.council, "/run", {})


def the_release(world):
    world.with_submissions().run()
    return posting(world.council, "/release", {"run": "official-1"})


def an_acceptance(world):
    world.played_out().candidate(C).do("/aftermarket/give-up", {"program": "galil"})
    world.candidate(D).do("/aftermarket/seeking", {"seeking": True})
    world.program("galil").do("/aftermarket/offer", {"candidate": world.season.candidate(D).handle})
    return posting(world.candidate(D), "/aftermarket/accept", {"program": "galil"})


def a_confirmation(world):
    AfterMatch.of(world)
    return posting(world.candidate(B), "/aftermarket/answer", {"seat": "negev", "waits": True})


def a_rounds_release(world):
    after = AfterMatch.of(world)
    after.answer(B, "negev", waits=True)
    after.leave(A, "galil")
    after.open_round()
    return posting(world.council, "/rounds/release", {"run": after.run_round()["id"]})


class Trial:
    """One attempt at a flow, with the retries that a browser and Lambda make by themselves."""

    def __init__(self, world, network):
        self.world, self.network, self.retries = world, network, 0

    def play(self, steps):
        answer = None
        while True:
            try:
                request = steps.send(answer)
            except StopIteration:
                return answer
            answer = self._ask(request)
            while self.world.queue:
                self._deliver(self.world.queue.pop(0))

    def _ask(self, request):
        with self.network.under(self.world.s3):
            answer = request()
        if answer.status_code >= 300:
            assert (answer.status_code, codes(answer)) == (503, ["try_again"])
        if answer.status_code >= 300:
            self._recover()
            answer = request()
        assert answer.status_code < 300, answer.json
        return answer.json

    def _deliver(self, event):
        try:
            with self.network.under(self.world.s3):
                self.world.deliver(event)
        except JobCrashedError:
            self._recover()
            self.world.now += timedelta(minutes=1)
            self.world.deliver(event)

    def _recover(self):
        self.retries += 1
        self.network = Network()


class Start:
    """The world before the flow."""

    def __init__(self, world):
        self.world = world
        stores = (world.deployment.data, world.deployment.site)
        world.forget_mail()
        self._saved = [(one, world.stored(one), one.etags("")) for one in stores]

    def changes_undone(self):
        """The log and the outbox may hold an act's second try, so this is a set.

        The queue of jobs may differ too. A courier's own faults are tried in its own tests.
        """
        world = self.world
        changes = set()
        for store, contents, etags in self._saved:
            now = store.etags("")
            assert etags.keys() <= now.keys()
            for key in (key for key, etag in now.items() if etags.get(key) != etag):
                if "/outbox/" in key:
                    changes.add(Slip.of(key).matter)
                elif "/turns" not in key:
                    changes.add(INCIDENTAL.sub("", f"{key} {store.read(key).content.decode()}"))
                if key in contents:
                    store.write(key, contents[key])
                else:
                    store.delete(key)
        world.now = START
        # Not `forget_mail`: to list versions, moto copies all that every trial has written.
        world.sent.clear()
        return changes


@pytest.mark.parametrize("fault", FAULTS)
@pytest.mark.parametrize(
    "flow",
    [a_ranking, a_report, the_run, the_release, an_acceptance, a_confirmation, a_rounds_release],
)
def test_every_call_of(flow, fault, world, monkeypatch):
    steps = flow(world)
    monkeypatch.setattr("matcher_lambda.season.storage.parallel.THREADS", 1)
    monkeypatch.setattr(
        "matcher_lambda.season.state.tickets.secrets", SimpleNamespace(token_hex=str)
    )
    monkeypatch.setattr("botocore.endpoint.time", SimpleNamespace(sleep=lambda _: None))
    monkeypatch.setattr("botocore.retries.quota.RetryQuota.acquire", lambda *_: True)

    def outcome(trial):
        answer = trial.play(steps())
        return {INCIDENTAL.sub("", json.dumps(answer)), *start.changes_undone()}

    start, sound = Start(world), Network()
    expected = outcome(Trial(world, sound))
    assert any(call.startswith("PutObject") for call in sound.calls)
    if harmless := HARMLESS.get(fault, ()):
        trial = Trial(world, Network(fault, at_every=harmless))
        assert outcome(trial) ^ expected == set()
        assert trial.retries == 0
    for number, call in enumerate(sound.calls, start=1):
        if call.startswith(harmless):
            continue
        network = Network(fault, number)
        trial = Trial(world, network)
        assert outcome(trial) ^ expected == set(), f"call {number}, {call}"
        assert len(network.calls) >= number
        assert trial.retries == 0 or fault in ("failure", "death"), f"call {number}, {call}"


def test_a_post_to_the_bucket_that_failed_or_was_repeated(world):
    candidate = world.candidate(A)
    issued = candidate.ticket()
    assert codes(candidate.submit_ticket(issued["ticket"])) == ["nothing_uploaded"]
    for _ in range(2):
        candidate.upload({"ranking": ["galil"]}, issued=issued)
    assert candidate.submit_ticket(issued["ticket"]).json["ranking"] == ["galil"]
