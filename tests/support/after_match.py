"""A released season with confirmations and waiting lists, and what its people do."""

import csv
import io
from datetime import timedelta

from tests.support.memory import MemoryWorld
from tests.support.people import ASSIGNMENT, DEADLINE

CONFIRM_BY = DEADLINE + timedelta(days=7)
SETTINGS = {"confirm_by": CONFIRM_BY.isoformat(), "waiting_lists": True, "survey": True}


class AfterMatch:
    def __init__(self, world):
        self.world = world

    @classmethod
    def of(cls, world, **settings):
        """On a world whose season is open, and has no submissions yet."""
        usual = world.council.get("/settings").json["season"]["settings"]
        world.council.do("/settings", usual | SETTINGS | settings)
        return cls(world.played_out())

    @classmethod
    def in_memory(cls, **settings):
        return cls.of(MemoryWorld().with_season(), **settings)

    @property
    def council(self):
        return self.world.council

    def handle(self, id_):
        return self.world.season.candidate(id_).handle

    def view(self, id_):
        return self.world.candidate(id_).get("/aftermarket").json

    def seats(self, ids=ASSIGNMENT):
        return {id_: self.view(id_)["seat"] for id_ in ids}

    def answer(self, id_, seat, waits=None):
        return self.world.candidate(id_).post("/aftermarket/answer", {"seat": seat, "waits": waits})

    def give_up(self, id_, seat):
        return self.world.candidate(id_).post("/aftermarket/give-up", {"program": seat})

    def leave(self, id_, seat):
        """Give up the seat, and wait for no other."""
        assert self.give_up(id_, seat).status_code == 200
        assert self.answer(id_, None, waits=False).status_code == 200

    def offer(self, program_id, id_):
        self.world.candidate(id_).post("/aftermarket/seeking", {"seeking": True})
        asked = {"candidate": self.handle(id_)}
        return self.world.program(program_id).post("/aftermarket/offer", asked)

    def accept(self, id_, program_id):
        return self.world.candidate(id_).post("/aftermarket/accept", {"program": program_id})

    def place(self, id_, program_id, **asked):
        asked = {"program": program_id, "instead_of": self.view(id_)["seat"]} | asked
        return self.council.post(f"/candidates/{self.handle(id_)}/seat", asked)

    def allow(self, program_id, **asked):
        self.council.do(f"/programs/{self.world.season.program(program_id).handle}/seats", asked)

    def search(self, **asked):
        self.council.do("/placements")
        return self.council.do("/placements/search", asked)

    def pass_the_date(self):
        self.world.now = CONFIRM_BY + timedelta(minutes=1)

    def lapse(self):
        overdue = self.search(group="overdue")["overdue"]
        return self.world.job(self.council.do("/placements/lapse", {"candidates": overdue}))

    def open_round(self, days=None):
        until = days and (self.world.now + timedelta(days=days)).isoformat()
        return self.council.do("/rounds/open", {"until": until})

    def run_round(self):
        """Returns its review."""
        job = self.world.job(self.council.do("/rounds/run"))
        assert job["state"] == "done", job
        return self.council.get("/rounds").json["under_way"]["run"]

    def release_round(self):
        run = {"run": self.world.season.record.round_run}
        return self.world.job(self.council.do("/rounds/release", run))

    def play_round(self):
        self.open_round()
        self.run_round()
        assert self.release_round()["state"] == "done"

    def final_list(self, **asked):
        text = self.world.export("placements.csv", **asked).decode("utf-8-sig")
        return list(csv.DictReader(io.StringIO(text)))

    def mailed(self):
        addresses = sorted(mail["To"].partition("@")[0] for mail in self.world.outbox)
        self.world.outbox.clear()
        return addresses
