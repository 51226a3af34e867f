"""What the council does in a generated year."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial

from infra.local.cast import Cast
from infra.local.year.story import Story
from infra.local.year.timetable import (
    AFTERNOON,
    DRY_RUN,
    EVENING,
    MORNING,
    NOON,
    OPENING,
    RESULTS,
    ROUNDS,
    Scene,
)
from matcher_lambda.formats.documents.market_document import CandidateDocument

_DESK = ("", "/home", "/counts", "/agenda", "/outbox/counts", "/programs/unsubmitted")


@dataclass(frozen=True)
class Council:
    """`moved` are the ids of those to whom the last round gave a seat."""

    cast: Cast
    story: Story
    moved: list[str] = field(default_factory=list)

    def scenes(self) -> Iterator[Scene]:
        post, links = self.cast.council, {"audience": "staff", "letter": "link"}
        yield Scene(OPENING, MORNING, "links", partial(post, "mailings", links))
        rosters = defaultdict(list)
        for own in self.story.market.candidates:
            rosters[day := self.story.joined[own.id]].append(own)
            yield Scene(day, NOON, "links", partial(self._mail_link, own))
        for day, people in rosters.items():
            yield Scene(day, MORNING, "roster", partial(self.cast.import_roster, people))
        yield Scene(DRY_RUN, EVENING + 1, "dry", partial(post, "runs", {}))
        yield Scene(RESULTS, AFTERNOON, "match", self.cast.close_run_and_release)
        for day in ROUNDS:
            yield Scene(day, NOON, "round", self._hold_round)

    def look_at_desk(self) -> None:
        self.cast.council("readiness")
        with self.cast.client(self.cast.council_token) as council:
            for path in _DESK:
                council.get(self.cast.base + path)
        self.cast.council("candidates/search", {"text": self.story.market.candidates[0].id})

    def _mail_link(self, candidate: CandidateDocument) -> None:
        self.cast.council(f"candidates/{self.cast.season.candidate(candidate.id).handle}/resend")

    def _hold_round(self) -> None:
        post = self.cast.council
        post("placements")
        if overdue := post("placements/search", {"group": "overdue"})["overdue"]:
            post("placements/lapse", {"candidates": overdue})
        post("rounds/open")
        run = post("rounds/run")["id"].partition("-")[2]
        with self.cast.client(self.cast.council_token) as council:
            review = council.get(f"{self.cast.base}/rounds")["under_way"]["run"]
        post("rounds/release", {"run": run})
        self.moved[:] = (move["id"] for move in review["moves"])
