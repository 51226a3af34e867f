"""Generated people who do things in any order, and what each of them has been promised.

Each person has a name and an address of their own, and may type anyone's id. Whatever is refused
is passed over. The checks use only what the people see and what they were told.
"""

from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import timedelta
from itertools import chain

from matcher_lambda.season.worker import JobCrashedError
from matcher_lambda.wording import LANGUAGES, say
from tests.support import people
from tests.support.after_match import AfterMatch
from tests.support.markets import program
from tests.support.memory import MemoryWorld
from tests.support.world import Actor, link_in, token_in

IDS = ("990000010", "990000028", "990000036", "990000044", "990000051", "990000069", "990000077")
NAMES = ("Avigail Amber", "Boaz Birch", "Carmel Cedar", "Doron Dune")
SEATS = {"galil": 2, "negev": 1}
LIST_CHANGED = [
    say(f"mail.{kind}", language, id="")[:20]
    for kind in ("merged", "correction_cancelled")
    for language in LANGUAGES
]
EVERYONE = {"acknowledged": list(people.REPORTS)}


@dataclass
class Person:
    name: str
    id: str
    tokens: list = field(default_factory=list)
    # Each list for which they got a receipt, and the last such code for each of their records.
    receipts: dict = field(default_factory=dict)
    last: dict = field(default_factory=dict)
    accepted: set = field(default_factory=set)
    # The seats that nothing has given anyone the right to take, by record.
    held: dict = field(default_factory=dict)
    is_leaving: bool = False

    @property
    def school(self):
        return "North High" if self.name in NAMES[::2] else "South High"

    @property
    def email(self):
        return f"{self.name.split()[0].lower()}@example.org"


def ok(answer):
    assert answer.status_code < 500, answer.json
    return answer.status_code < 300


class Play:
    def __init__(self):
        self.world = world = MemoryWorld()
        self.people = [Person(name, id_) for name, id_ in zip(NAMES, IDS, strict=False)]
        new = people.new_season(
            deadline="2031-01-01T00:00:00Z", waiting_lists=True, days_to_confirm=1
        )
        self.council = world.council
        self.added = Counter()
        self.council.do("/api/council/seasons", new)

    # What people do

    def register(self, person, id_):
        """Once registration has closed, they ask the council."""
        asked = {"name": person.name, "id": id_ or person.id, "email": person.email}
        form = {"gender": "female", "school": person.school, "city": "Haifa"}
        if person.is_leaving:
            return
        if not ok(self.world.visitor.post("/registration", asked | form)):
            self._correcting().post("/candidates", asked)
            return
        mail = [one for one in self.world.outbox if one["To"] == person.email][-1]
        answer = Actor(self.world, token_in(mail), "claim").post("")
        if ok(answer) and answer.json["token"]:
            person.tokens.append(answer.json["token"])

    def import_row(self, person, id_):
        row = f"ID,Name,Email\n{id_ or person.id},{person.name},{person.email}\n".encode()
        if not person.is_leaving:
            self._submit(self._correcting(), row, 0, "roster.csv", "/roster")

    def rank(self, person, ranking):
        for me, state in self.records(person)[-1:]:
            acting = self.council.post(f"/candidates/{state['handle']}/act")
            if state["phase"] != "open" and ok(acting):
                me = Actor(self.world, acting.json["link"].partition("#")[2], "candidate")
            if answer := self._submit(me, {"ranking": ranking}, state["revision"]):
                person.receipts[answer["receipt"]["code"]] = list(ranking)
                person.last[state["handle"]] = answer["receipt"]["code"]

    def report(self, program_id, person, id_):
        """It ranks everyone, and `person` first, beside that id. Then it writes to them."""
        staff, id_ = self._staff(program_id), id_ or person.id
        others = {one.id: one.name for one in self.people if not one.is_leaving and one != person}
        names = {id_: person.name} | {i: name for i, name in others.items() if i != id_}
        ranks = {one: place for place, one in enumerate(names)}
        report = {
            "program": program(program_id, SEATS[program_id], ranks, [people.SCHOOL_QUOTA]),
            "names": names,
        }
        before = staff.get("/report").json["submission"]
        if not person.is_leaving and self._submit(
            staff, report, before["revision"] if before else 0
        ):
            message = {"kind": "reserved", "candidates": [id_], "line": f"For {person.name}"}
            if not person.is_leaving:
                ok(staff.post("/messages", message))

    def settle(self, for_claimant):
        for dispute in self.council.get("/disputes").json["disputes"][:1]:
            ok(self.council.post(f"/disputes/{dispute['claim']}", {"for_claimant": for_claimant}))

    def settle_doubts(self):
        for doubt in self.council.get("/doubts").json["entries"]:
            asked = {"program": doubt["program"], "id": doubt["registered"]["id"]}
            moves = [{"action": "move", "to": one["id"]} for one in doubt["likely"]]
            any(
                ok(self.council.post("/doubts", asked | how))
                for how in [*moves, {"action": "remove"}]
            )

    def change_id(self, person, id_):
        for _, state in self.records(person)[:1]:
            path = f"/candidates/{state['handle']}/id"
            any(ok(self._correcting().post(path, {"id": one})) for one in (id_ or person.id, *IDS))

    def merge(self, person):
        """Someone who has one record first gets another."""
        for id_ in reversed(IDS):
            if len(self.records(person)) == 1 and not ok(self._find(id_)):
                self.register(person, id_)
                self.rank(person, ["negev"])
        handles = [state["handle"] for _, state in self.records(person)]
        other = self.council.get(f"/candidates/{handles[-1]}") if len(handles) > 1 else None
        if other and ok(other):
            person.accepted.update(seat for _, seat in person.held.values())
            person.held.clear()
            ok(self._correcting().post(f"/candidates/{handles[0]}/merge", {"id": other.json["id"]}))

    def withdraw(self, person, how):
        for _, state in self.records(person)[:1]:
            if ok(self.council.post(f"/candidates/{state['handle']}/{how}")):
                person.held.clear()

    def erase(self, person):
        for handle in self.held_about(person):
            if ok(self.council.post(f"/candidates/{handle}/erase")):
                person.is_leaving = True

    def erase_lost_claim(self):
        for loser in self.council.get("/disputes").json["turned_away"][:1]:
            ok(self.council.post(f"/candidates/{loser['handle']}/erase"))

    def press(self, path):
        if path == "/run":
            self.council.post("/close")
        ok(self.council.post(path, EVERYONE if path == "/run" else {}))

    def release(self):
        if run := self.council.get().json["run"]:
            touched = [one["candidate"] for one in (run["correction"] or {}).get("touched", ())]
            return ok(self.council.post("/release", {"run": run["id"], "touched": touched}))
        return False

    def run_and_release(self):
        """The release's job is left to be delivered."""
        self.press("/run")
        for _ in list(self.world.queue):
            self.deliver()
        self.release()

    def move(self, person):
        """Give up the seat, or with none seek one and take the first that is free."""
        for me, state in self.records(person)[:1]:
            if not ok(mine := me.get("/aftermarket")):
                return
            person.held.clear()
            if mine.json["seat"]:
                ok(me.post("/aftermarket/give-up", {"program": mine.json["seat"]}))
                return
            program_id = next(iter(mine.json["with_seats"]), "galil")
            person.accepted.add(program_id)
            ok(me.post("/aftermarket/seeking", {"seeking": True}))
            ok(self._staff(program_id).post("/aftermarket/offer", {"candidate": state["handle"]}))
            ok(me.post("/aftermarket/accept", {"program": program_id}))

    # Jobs

    def deliver(self):
        if self.world.queue:
            with suppress(JobCrashedError):
                self.world.deliver(self.world.queue.pop(0))

    def finish_jobs(self):
        """A crash now is a fault of ours. Whatever died is resumed, as the council would."""
        for _ in range(3):
            self.world.work()
            self.world.now += timedelta(minutes=1)
            for job in self.council.get("/jobs").json["troubled"]:
                if job["state"] == "stalled" or job["problems"][0]["code"] == "job_crashed":
                    self.council.do(f"/jobs/{job['id']}/resume")

    def reach_release(self):
        self.finish_jobs()
        self._correcting()
        while self.council.get("/disputes").json["disputes"]:
            before = self.world.season.record.disputes
            self.settle(for_claimant=False)
            assert self.world.season.record.disputes != before
        self.settle_doubts()
        self.finish_jobs()
        if self.world.season.record.rounds:
            return self.reach_moves()
        job = self.world.run()
        assert job["state"] == "done", job
        assert self.release()
        self.world.work()
        assert self.world.season.phase == "released"
        return None

    def reach_moves(self):
        after = AfterMatch(self.world)
        after.open_round()
        assert after.run_round()["faults"] == []
        job = after.release_round()
        assert job["state"] == "done", job

    # What they see

    def records(self, person):
        """Each record that a link of theirs opens, with its state."""
        mailed = (one for one in self.world.outbox if one["To"] == person.email and link_in(one))
        tokens = dict.fromkeys([*person.tokens, *map(token_in, mailed)])
        person.tokens = [token for token in tokens if token.startswith("candidate")]
        actors = [Actor(self.world, token, "candidate") for token in person.tokens]
        return [(me, answer.json) for me in actors if ok(answer := me.get())]

    def held_about(self, person):
        cards = map(self._find, IDS)
        lost = self.council.get("/disputes").json["turned_away"]
        everyone = [*(card.json for card in cards if ok(card)), *lost]
        return [one["handle"] for one in everyone if one["email"] == person.email]

    def check_nobody_inherits(self):
        for person in self.people:
            for me, state in self.records(person):
                assert state["name"] == person.name
                own = [state["submission"]]
                for message in me.get("/messages").json["messages"]:
                    assert all(n == person.name for n in NAMES if n in str(message)), message
                if ok(result := me.get("/result")) and result.json["result"]:
                    own.append(result.json["result"])
                    seat = me.get("/aftermarket").json["seat"]
                    listed = (
                        chain(*person.receipts.values()) if self.world.season.record.rounds else ()
                    )
                    assert seat in (None, own[-1]["program"], *person.accepted, *listed)
                for one in own:
                    if one and one["receipt"]:
                        assert one["ranking"] == person.receipts[one["receipt"]["code"]]

    def check_receipts_count(self):
        """In a run that has just been released. A list may differ only if its owner was told."""
        for person in self.people if not self.world.season.record.rounds else ():
            told = " ".join(self.world.mail_to(person.email))
            is_told = any(words in told for words in LIST_CHANGED)
            for me, state in self.records(person):
                counted = me.get("/result").json["result"]["receipt"]
                if not state["withdrawn"] and not is_told:
                    assert (counted and counted["code"]) == person.last.get(state["handle"]), person

    def check_seats(self):
        release = self.world.season.record.release
        seats = Counter()
        for person in self.people if release else ():
            for me, state in self.records(person):
                seat = mine.json["seat"] if ok(mine := me.get("/aftermarket")) else None
                seats[seat] += 1
                run, held = person.held.get(state["handle"], (None, None))
                is_moved_up = (
                    seat
                    and mine.json["history"]
                    and mine.json["history"][-1]["how"] in ("round", "moved_up")
                )
                is_taken = not seat and ok(mine) and self.may_lose(mine.json)
                assert (
                    seat == held
                    or run != release.run
                    or person.is_leaving
                    or is_moved_up
                    or is_taken
                )
                person.held[state["handle"]] = (release.run, seat)
        assert all(seats[id_] <= capacity + self.added[id_] for id_, capacity in SEATS.items())

    @staticmethod
    def may_lose(view):
        return bool(view["history"]) and view["history"][-1]["how"] in ("lapsed", "closed")

    def check_the_erased_are_nowhere(self):
        claimants = [one["claimant"] for one in self.council.get("/disputes").json["disputes"]]
        for person in self.people:
            is_claiming = any(one["email"] == person.email for one in claimants)
            if person.is_leaving and not self.held_about(person) and not is_claiming:
                assert self.world.traces(person.name, person.email) == []

    def _find(self, id_):
        return self.council.post("/candidates/find", {"id": id_})

    def _correcting(self):
        self.council.post("/rounds/open" if self.world.season.record.rounds else "/unseal", {})
        return self.council

    def _staff(self, program_id):
        """Through the council, which can submit during a correction too."""
        path = self.world.path_of(program_id)
        link = self.council.post(f"{path}/act").json["link"]
        return Actor(self.world, link.partition("#")[2], path[1:])

    def _submit(self, actor, content, replaces, name="", at=""):
        issued = actor.post(f"{at}/tickets", {"replaces": replaces, "file_name": name})
        if not ok(issued):
            return None
        answer = actor.submit_ticket(actor.upload(content, issued=issued.json), at)
        return answer.json if ok(answer) else None
