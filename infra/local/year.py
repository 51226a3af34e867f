"""A generated year, played through the API by the council, the programs' teams and the candidates.

Each stage goes on from the one before, so a caller can stop after any of them.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import timedelta
from functools import cached_property
from random import Random
from typing import Any

from infra.local.cast import Cast
from matcher_lambda.formats.documents.market_document import (
    CandidateDocument,
    MarketDocument,
    ProgramDocument,
)
from matcher_lambda.wording import say

_VISIT_DAYS, _NOTES = 3, 4
_EDITS_BETWEEN_POLLS, _MESSAGES_AT_ONCE = 5, 20
_ROUNDS = 2
# The shares of the placed who give their seat up in each round, and of the unplaced who seek one
_GIVE_UP, _SEEK = 0.05, 0.4


@dataclass
class Year:
    """The season must be empty, with its deadline a month ahead."""

    cast: Cast
    market: MarketDocument
    seats: dict[str, str | None] = field(default_factory=dict)
    _days: dict[str, list[str]] = field(default_factory=dict)
    _teams: dict[str, list[str]] = field(default_factory=dict)

    @property
    def stages(self) -> dict[str, Callable[[], None]]:
        return {
            "opening": self._open,
            "visits": self._visit,
            "assessing": self._assess,
            "ranking": self._rank,
            "results": self._match,
            "rounds": self._refill,
        }

    @cached_property
    def _names(self) -> dict[str, str]:
        return {own.id: own.name or "" for own in self.market.candidates}

    def path_of(self, program: ProgramDocument) -> str:
        return f"programs/{self.cast.season.program(program.id).handle}"

    def council(self, path: str, content: object = None) -> Any:
        """Post, and wait for the job if that starts one."""
        with self.cast.client(self.cast.council_token) as council:
            answer = council.post(f"{self.cast.base}/{path}", content)
            return council.finish(self.cast.base, answer) if "can_resume" in answer else answer

    def look_at_desk(self) -> None:
        self.council("readiness")
        with self.cast.client(self.cast.council_token) as council:
            for path in (
                "",
                "/home",
                "/counts",
                "/agenda",
                "/outbox/counts",
                "/programs/unsubmitted",
            ):
                council.get(self.cast.base + path)
        self.council("candidates/search", {"text": self.market.candidates[0].id})

    def _open(self) -> None:
        cast = self.cast
        with cast.client(cast.council_token) as council:
            usual = council.get(f"{cast.base}/settings")["season"]["settings"]
        confirm_by = cast.season.record.settings.deadline + timedelta(days=15)
        wanted = {"applications": True, "waiting_lists": True, "remind_days": [7, 1]}
        self.council("settings", usual | wanted | {"confirm_by": confirm_by.isoformat()})
        cast.import_roster(self.market.candidates)
        self.council("mailings", {"audience": "everyone", "letter": "link"})
        cast.all_do("teams", self._set_up, self.market.programs)

    def _set_up(self, program: ProgramDocument) -> None:
        path, season = self.path_of(program), self.cast.season
        with self.cast.client(self.cast.staff_token(program.id)) as staff:
            names = (say(f"demo.colleague_{number}", season.language) for number in (1, 2))
            links = (staff.post(f"{path}/team", {"name": name})["link"] for name in names)
            self._teams[program.id] = [link.partition("#")[2] for link in links]
            for number in range(_VISIT_DAYS):
                start = season.now() + timedelta(days=5 + 7 * number)
                day = {
                    "starts_at": start.isoformat(),
                    "ends_at": (start + timedelta(hours=6)).isoformat(),
                }
                days = staff.post(f"{path}/days", day | {"place": program.name})["days"]
            self._days[program.id] = [own["id"] for own in days]

    def _visit(self) -> None:
        def apply(candidate: CandidateDocument) -> None:
            random = Random(candidate.id)
            with self.cast.client(self.cast.candidate_token(candidate.id)) as me:
                for id_ in candidate.ranking:
                    me.post(
                        "candidate/applications",
                        {"program": id_, "day": random.choice(self._days[id_])},
                    )

        self.cast.all_do("visits", apply, self.market.candidates)
        self.look_at_desk()

    def _assess(self) -> None:
        self.cast.all_do("assessing", self._work_as_a_team, self.market.programs)
        self.look_at_desk()

    def _work_as_a_team(self, program: ProgramDocument) -> None:
        """One colleague assesses each applicant, while the other has the workspace open."""
        path, random = self.path_of(program), Random(program.id)
        writer, reader = (self.cast.client_with(token) for token in self._teams[program.id])
        with writer, reader:
            opened, author = (
                reader.get(f"{path}/workspace"),
                writer.get(f"{path}/workspace")["contents"]["author"],
            )
            edition = opened["edition"]
            for number, applicant in enumerate(opened["contents"]["applicants"], start=1):
                note = say(f"demo.note_{random.randrange(_NOTES) + 1}", self.cast.season.language)
                values = {"listed": True, "name": applicant["name"], "attendance": "came"}
                values |= {f"score-{author}": str(random.randint(5, 10)), f"note-{author}": note}
                edits = [
                    {"row": applicant["id"], "field": f, "value": v} for f, v in values.items()
                ]
                writer.post(f"{path}/workspace/edits", {"edits": edits})
                if number % _EDITS_BETWEEN_POLLS == 0:
                    edition = reader.get(f"{path}/workspace?since={edition}")["edition"]
            self.cast.submit_report(
                program, {own.candidate: self._names[own.candidate] for own in program.ranking}
            )
            writer.post(f"{path}/workspace/checks")
            suitable = [own.candidate for own in program.ranking if own.rank is not None]
            for start in range(0, len(suitable), _MESSAGES_AT_ONCE):
                writer.post(
                    f"{path}/messages",
                    {"kind": "suitable", "candidates": suitable[start : start + _MESSAGES_AT_ONCE]},
                )

    def _rank(self) -> None:
        def rank(candidate: CandidateDocument) -> None:
            with self.cast.client(self.cast.candidate_token(candidate.id)) as me:
                me.get("candidate")
            self.cast.submit_ranking(candidate)

        self.cast.all_do("rankings", rank, self.market.candidates)
        self.look_at_desk()

    def _match(self) -> None:
        def answer(candidate: CandidateDocument) -> None:
            result, random = self.cast.candidate_result(candidate), Random(candidate.id)
            seat = self.seats[candidate.id] = result and result["program"]
            with self.cast.client(self.cast.candidate_token(candidate.id)) as me:
                if seat:
                    me.post(
                        "candidate/aftermarket/answer",
                        {"seat": seat, "waits": random.random() < 0.5},
                    )
                elif random.random() < _SEEK:
                    me.post("candidate/aftermarket/seeking", {"seeking": True})

        self.cast.close_run_and_release()
        self.cast.all_do("results", answer, self.market.candidates)
        self.cast.all_do("results", self.cast.program_result, self.market.programs)

    def _refill(self) -> None:
        random = Random("rounds")

        def give_up(id_: str) -> None:
            with self.cast.client(self.cast.candidate_token(id_)) as me:
                if seat := me.get("candidate/aftermarket")["seat"]:
                    me.post("candidate/aftermarket/give-up", {"program": seat})

        def look(program: ProgramDocument) -> None:
            with self.cast.client(self.cast.staff_token(program.id)) as staff:
                staff.post(f"{self.path_of(program)}/aftermarket/search")

        placed = sorted(id_ for id_, seat in self.seats.items() if seat)
        for _ in range(_ROUNDS):
            self.cast.all_do("rounds", give_up, random.sample(placed, int(len(placed) * _GIVE_UP)))
            self.cast.all_do("rounds", look, self.market.programs)
            self.council("rounds/open")
            self.council(
                "rounds/release", {"run": self.council("rounds/run")["id"].partition("-")[2]}
            )
        self.look_at_desk()
