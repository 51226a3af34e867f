"""The rest of the year for the generated people: visits, messages, offers, lapses and rounds."""

import csv
import io
import json
from datetime import timedelta

from matcher_lambda.season.state.audit_log import is_look, whole_log
from tests.support.any_order import SEATS, Play, ok
from tests.support.people import PROGRAMS

WHO = {"id": "who", "label": "Who are you?", "kind": "text"}


class Year(Play):
    def __init__(self):
        super().__init__()
        # A check of one request's effect holds only if nothing else happened during it.
        self.is_overlapping = False
        self.written = {}

    def tries(self, actor, path, asked=None):
        """Guarantee 10: what was refused is not in the log."""
        before = self._changes_logged()
        answer = actor.post(path, asked)
        assert ok(answer) or self.is_overlapping or self._changes_logged() == before, answer.json
        return answer

    def apply(self, person, program_id):
        for me, _ in self.records(person)[:1]:
            answers = {"answers": {"who": f"I am {person.name}"}}
            self.tries(me, "/applications", {"program": program_id} | answers)
            self.tries(me, "/answers", answers)

    def ask(self, program_id, is_asked, for_programs):
        questions = [WHO] if is_asked else []
        self.tries(self._staff(program_id), "/questions", {"questions": questions})
        asked = {"questions": [WHO | {"for_programs": for_programs}], "show_earlier": True}
        self.tries(self.council, "/questions", asked)

    def check_nobody_inherits(self):
        super().check_nobody_inherits()
        for person in self.people:
            for me, _ in self.records(person):
                forms = [me.post("/applications/days", {"program": id_}) for id_ in SEATS]
                for form in (*forms, me.get("/answers")):
                    assert form.json["answers"] in ({}, {"who": f"I am {person.name}"})

    def edit_page(self, program_id, text, seen):
        """From a tab that saw that description."""
        asked = {"description": text, "seen": {"description": seen}}
        if ok(self.tries(self._staff(program_id), "/page", asked)) and text != seen:
            assert self.written.get(program_id) in (seen, text)
            self.written[program_id] = text

    def import_programs(self):
        rows = "".join(f"{id_},{id_.title()},From the list\n" for id_ in self.written)
        self._submit(self.council, f"ID,Name,Description\n{rows}".encode(), 0, "a.csv", "/programs")

    def check_pages_are_as_written(self):
        """Guarantee 11, on the site too."""
        season = json.loads(self.world.deployment.site.read("season.json").content)
        shown = {own["id"]: own["description"] for own in season["programs"]}
        assert shown.items() >= self.written.items()

    def message(self, program_id, person, kind):
        staff = self._staff(program_id)
        asked = {"kind": kind, "candidates": [person.id], "names": {person.id: person.name}}
        if not person.is_leaving:
            self.tries(staff, "/messages", asked)

    def try_out(self, search):
        if run := self.council.get().json["run"]:
            path, body = ("searches", {"search": search}) if search else ("trials", {})
            self.tries(self.council, f"/runs/{run['id']}/{path}", body)

    def note_call(self, person):
        for handle in self.held_about(person):
            self.tries(self.council, f"/candidates/{handle}/calls", {"text": f"Rang {person.name}"})

    def notify(self, program_id, person):
        """To the group if there is one, and to them by name, which nobody else may ever read."""
        staff = self._staff(program_id)
        self.tries(staff, "/notices", {"audience": "group", "subject": "Hello", "text": "Welcome"})
        self.apply(person, program_id)
        applicants = [] if person.is_leaving else staff.get("/applicants").json["applicants"]
        if ids := [one["id"] for one in applicants if one["name"] == person.name]:
            words = {"subject": f"For {person.name}", "text": f"Bring boots, {person.name}"}
            self.tries(staff, "/notices", {"audience": "selection", "candidates": ids, **words})

    def answer(self, person, waits):
        for me, _, view in self._seated(person):
            self.tries(me, "/aftermarket/answer", {"seat": view["seat"], "waits": waits})

    def offer(self, program_id, person):
        for me, state, _ in self._seated(person):
            self.tries(me, "/aftermarket/seeking", {"seeking": True})
            self.tries(
                self._staff(program_id), "/aftermarket/offer", {"candidate": state["handle"]}
            )

    def accept(self, person):
        for me, state, view in self._seated(person):
            for offer in view["offers"][:1]:
                asked = {"program": offer["program"]}
                self._take(person, state, offer["program"], me, "/aftermarket/accept", asked)

    def place(self, person, program_id):
        for _, state, view in self._seated(person):
            asked = {"program": program_id, "instead_of": view["seat"], "passing_over": True}
            if program_id != view["seat"]:
                path = f"/candidates/{state['handle']}/seat"
                self._take(person, state, program_id, self.council, path, asked)

    def add_seat(self, program_id, seen):
        """Guarantee 11: from a tab that saw so many, "+" never takes a seat away."""
        asked = {"extra_seats": seen + 1, "seen": {"extra_seats": seen}}
        if ok(self.tries(self.council, f"{self.world.path_of(program_id)}/seats", asked)):
            assert self.is_overlapping or self.added[program_id] in (seen, seen + 1)
            self.added[program_id] = max(self.added[program_id], seen + 1)

    def lapse(self):
        if self.world.season.record.release:
            settings = self.council.get("/settings").json["season"]["settings"]
            self.council.do("/settings", settings | {"confirm_by": self.world.now.isoformat()})
            self.world.now += timedelta(days=1, minutes=1)
            self.council = self.world.council
            overdue = self.council.post("/placements/search", {"group": "overdue"}).json["overdue"]
            self.tries(self.council, "/placements/lapse", {"candidates": overdue[:1]})

    def close_program(self, program_id, is_withdrawn):
        [entry] = (one for one in PROGRAMS if one["id"] == program_id)
        asked = {"programs": [entry | {"withdrawn": is_withdrawn}]}
        self.tries(self._correcting(), "/programs", asked)
        self.tries(self.council, f"{self.world.path_of(program_id)}/seats/free")

    def round(self, step):
        asked = {"run": self.world.season.record.round_run} if step == "release" else {}
        ok(self.council.post(f"/rounds/{step}", asked))

    def run_round_and_release(self):
        """The release's job is left to be delivered."""
        self.round("open")
        self.round("run")
        for _ in list(self.world.queue):
            self.deliver()
        self.round("release")

    def check_all_agree(self):
        """The card, the candidate's page, the program's group and the final list. No job runs."""
        if not self.world.season.record.release:
            return
        text = self.world.export("placements.csv").decode("utf-8-sig")
        final = {row["ID"]: row["Program"] for row in csv.DictReader(io.StringIO(text))}
        groups = {
            member["id"]: id_
            for id_ in SEATS
            for member in self.world.program(id_).get("/aftermarket/group").json["group"]
        }
        assert final == groups
        for person in self.people:
            for _, state, view in self._seated(person, every=True):
                card = self.council.get(f"/candidates/{state['handle']}/seat").json
                assert card["seat"] == view["seat"] == final.get(card["id"])
                assert card["waits_for"] == view["waits_for"]
                assert not (card["withdrawn"] and (view["seat"] or view["waits_for"]))
                offered = {*view["with_seats"], *(offer["program"] for offer in view["offers"])}
                assert not offered & self.world.season.withdrawn_programs
        gone = self.council.do("/candidates/search", {"group": "withdrawn"})["people"]
        assert self.world.season.phase != "released" or not final.keys() & {o["id"] for o in gone}

    def _take(self, person, state, program_id, actor, path, asked):
        """Guarantee 9: nobody was warned here, so no quota is passed."""
        person.held.clear()
        person.accepted.add(program_id)
        if ok(self.tries(actor, path, asked)) and not self.is_overlapping:
            assert program_id not in self.world.season.withdrawn_programs
            card = self.council.get(f"/candidates/{state['handle']}").json
            balance = self.world.program(program_id).get("/aftermarket/group").json["balance"]
            own = [line for line in balance if line["value"] == card["attributes"].get("school")]
            assert all(line["members"] <= line["maximum_quota"] for line in own)
        person.held.clear()

    def _seated(self, person, every=False):
        views = ((me, state, me.get("/aftermarket")) for me, state in self.records(person))
        return [(me, state, v.json) for me, state, v in views if ok(v)][: None if every else 1]

    def _changes_logged(self):
        return (
            []
            if self.is_overlapping
            else [e for e in whole_log(self.world.season).entries if not is_look(e)]
        )
