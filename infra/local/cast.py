"""Everyone in a season, each acting through the site with their own link."""

import json
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any, Protocol, TypeVar

from infra.client import Client
from matcher_lambda.formats.documents.json_document import to_json
from matcher_lambda.formats.documents.market_document import CandidateDocument, ProgramDocument
from matcher_lambda.formats.loading.report import Report
from matcher_lambda.formats.loading.roster_file import RosterDocument
from matcher_lambda.season.parties.access import staff_token
from matcher_lambda.season.state.links import Token
from matcher_lambda.season.state.season import Season

T = TypeVar("T")
R = TypeVar("R")

_AT_ONCE = 4


class Progress(Protocol):
    def __call__(self, step: str, done: int, total: int) -> None: ...


def no_progress(step: str, done: int, total: int) -> None:
    """For callers who show none."""


@dataclass(frozen=True)
class Cast:
    """It knows only first links: nobody's link has been revoked.

    `settle` runs the jobs that wait, on a stack that does not run them by itself.
    """

    season: Season
    council_token: Token
    progress: Progress = no_progress
    settle: Callable[[], object] = lambda: None

    @property
    def base(self) -> str:
        return f"council/seasons/{self.season.record.id}"

    def candidate_token(self, candidate_id: str) -> Token:
        handle = self.season.candidate(candidate_id).handle
        return Token("candidate", self.season.record.id, handle, 1, secret=self.season.secret)

    def staff_token(self, program_id: str) -> Token:
        return staff_token(self.season, self.season.staff_of(program_id))

    def client(self, token: Token) -> Client:
        return self.client_with(token.text)

    def client_with(self, token: str) -> Client:
        return Client(self.season.site_url, token)

    def path_of(self, program_id: str) -> str:
        return f"programs/{self.season.program(program_id).handle}"

    def council(self, path: str, content: object = None) -> Any:
        """Post, and wait for the job if that starts one."""
        with self.client(self.council_token) as council:
            answer = council.post(f"{self.base}/{path}", content)
            return self._finish(council, "job", answer) if "can_resume" in answer else answer

    def import_roster(self, candidates: Sequence[CandidateDocument]) -> None:
        unranked = tuple(candidate.copy_with(ranking=()) for candidate in candidates)
        roster = to_json(RosterDocument(candidates=unranked))
        with self.client(self.council_token) as council:
            job = council.submit(f"{self.base}/roster", roster, "roster.json")
            self._finish(council, "roster", job)

    def submit_ranking(self, candidate: CandidateDocument) -> None:
        with self.client(self.candidate_token(candidate.id)) as client:
            client.submit("candidate", json.dumps({"ranking": candidate.ranking}).encode())

    def submit_report(
        self, program: ProgramDocument, names: dict[str, str] | None = None, replaces: int = 0
    ) -> None:
        with self.client(self.staff_token(program.id)) as client:
            client.submit(
                self.path_of(program.id),
                to_json(Report(program=program, names=names) if names else program),
                "report.json",
                replaces,
            )

    def close_run_and_release(self) -> str:
        """Returns the run's id."""
        with self.client(self.council_token) as council:
            council.post(f"{self.base}/close")
            self._finish(council, "run", council.post(f"{self.base}/run"))
            run_id: str = council.get(self.base)["run"]["id"]
            self._finish(council, "release", council.post(f"{self.base}/release", {"run": run_id}))
            council.finish(self.base, council.get(self.base)["jobs"]["mail"])
        return run_id

    def export(self, file: str, run_id: str) -> bytes:
        with self.client(self.council_token) as council:
            return council.export(self.base, {"file": file, "run": run_id})

    def candidate_result(self, candidate: CandidateDocument) -> Any:
        with self.client(self.candidate_token(candidate.id)) as client:
            return client.get("candidate/result")["result"]

    def program_result(self, program: ProgramDocument) -> Any:
        with self.client(self.staff_token(program.id)) as client:
            return client.get(f"{self.path_of(program.id)}/result")["result"]

    def all_do(self, step: str, act: Callable[[T], R], parties: Sequence[T]) -> list[R]:
        """Several act at once, as they do on the last evening."""
        pool = ThreadPoolExecutor(_AT_ONCE)
        try:
            return list(self._counted(step, pool.map(act, parties), len(parties)))
        finally:
            pool.shutdown(cancel_futures=True)

    def _counted(self, step: str, answers: Iterator[R], total: int) -> Iterator[R]:
        for done, answer in enumerate(answers, start=1):
            self.progress(step, done, total)
            yield answer

    def _finish(self, council: Client, step: str, job: Any) -> Any:
        self.settle()
        job = council.get(f"{self.base}/jobs/{job['id']}")
        job = council.finish(self.base, job, lambda done, total: self.progress(step, done, total))
        self.progress(step, 1, 1)
        return job
