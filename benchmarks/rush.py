"""The last minutes before a deadline, through the site."""

import json
import time
from collections import Counter
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path
from statistics import median
from typing import Any

from benchmarks.seasons import MEMBER, empty_season
from benchmarks.seaweed import seaweed_running
from benchmarks.served import Served, smtp_sink
from infra.client import ApiError
from infra.generation.market import Size, generate_market
from infra.local.cast import Cast
from infra.local.stack import local_stack
from infra.server.folder import DataFolder
from matcher_lambda.formats.documents.market_document import CandidateDocument
from matcher_lambda.season.runs.run_record import Receipts, snapshot_of
from matcher_lambda.season.state.deployment import Deployment
from matcher_lambda.season.state.members import admit_member

_CLIENTS = 50
# Once this share has been answered, the deadline is set a moment ahead.
_ANSWERED, _MOMENT = 0.85, timedelta(seconds=4)


@dataclass(frozen=True)
class _Attempt:
    candidate: str
    ranking: tuple[str, ...]
    seconds: float
    receipt: Any
    refused_at: str | None


def deadline_rush(scratch: Path) -> None:
    """3,117 candidates submit from 50 clients at the deadline, on SeaweedFS and on serve."""
    print("On SeaweedFS:")
    with local_stack(storage=seaweed_running, threads=_CLIENTS) as deployment:
        on_s3 = _play(deployment)
    print("On serve:")
    with smtp_sink() as mail, Served(scratch / "data", mail) as server:
        served = _play(DataFolder(server.data).deployment())
    print(f"The rush on serve is x{on_s3 / served:.1f} as fast as on SeaweedFS")


def _play(deployment: Deployment) -> float:
    """Returns the time until most of the crowd had its answer."""
    market = generate_market(Size.at_scale(1), "1")
    cast = Cast(empty_season(deployment, market), admit_member(deployment, MEMBER))
    cast.import_roster(market.candidates)
    with cast.client(cast.council_token) as council:
        emails = {"audience": "everyone", "letter": "link"}
        council.finish(cast.base, council.post(f"{cast.base}/mailings", emails))
    cast.all_do("reports", cast.submit_report, market.programs)
    # Every tenth has an earlier, other list, which a refusal must leave in force.
    programs = [program.id for program in market.programs]
    early = [
        _submit(cast, candidate.id, (next(p for p in programs if p not in candidate.ranking),))
        for candidate in market.candidates[::10]
    ]
    attempts, deadline, rush = _rush(cast, market.candidates)
    _report(early, attempts, rush)
    run_id = cast.close_run_and_release()
    _check(cast, run_id, {a.candidate: a for a in early + attempts if a.receipt}, deadline)
    return rush


def _submit(cast: Cast, candidate_id: str, ranking: tuple[str, ...]) -> _Attempt:
    started, step, receipt = time.perf_counter(), "the ticket", None
    with cast.client(cast.candidate_token(candidate_id)) as client:
        revision = client.get("candidate")["revision"]
        try:
            content = json.dumps({"ranking": ranking}).encode()
            ticket, step = client.upload("candidate", content, replaces=revision), "submitting"
            receipt = client.post("candidate/submissions", {"ticket": ticket})["receipt"]
        except ApiError as refusal:
            if refusal.codes != ["too_late"]:
                raise
    seconds = time.perf_counter() - started
    return _Attempt(candidate_id, ranking, seconds, receipt, None if receipt else step)


def _rush(
    cast: Cast, candidates: Sequence[CandidateDocument]
) -> tuple[list[_Attempt], datetime, float]:
    started = time.perf_counter()
    with ThreadPoolExecutor(_CLIENTS) as crowd, cast.client(cast.council_token) as council:
        attempts = [
            crowd.submit(_submit, cast, candidate.id, candidate.ranking) for candidate in candidates
        ]
        attempts[int(_ANSWERED * len(attempts))].result()
        seconds = time.perf_counter() - started
        settings = council.get(f"{cast.base}/settings")["season"]["settings"]
        deadline = cast.season.now() + _MOMENT
        council.post(f"{cast.base}/settings", settings | {"deadline": deadline.isoformat()})
        # The change waits in the same queue as the crowd, and binds nobody until it is stored.
        deadline = max(deadline, cast.season.now())
        time.sleep(max((deadline - cast.season.now()).total_seconds(), 0))
        council.post(f"{cast.base}/run")
        print(f"{sum(not a.done() for a in attempts)} were still to be answered at the seal")
        return [attempt.result() for attempt in attempts], deadline, seconds


def _report(alone: Sequence[_Attempt], attempts: Sequence[_Attempt], seconds: float) -> None:
    waits = sorted(attempt.seconds for attempt in attempts if attempt.receipt)
    usual = median(attempt.seconds for attempt in alone)
    print(f"{_ANSWERED:.0%} were answered in {seconds:.1f} s, and {len(waits):,} got a receipt")
    print(f"One client alone waits {usual:.2f} s")
    for name, wait in {"median": median(waits), "longest": waits[-1]}.items():
        print(f"In the rush, the {name} wait is {wait:.2f} s (x{wait / usual:.0f})")
    for step, count in Counter(
        attempt.refused_at for attempt in attempts if attempt.refused_at
    ).items():
        print(f"{count} were refused as late, at {step}")


def _check(cast: Cast, run_id: str, last: Mapping[str, _Attempt], deadline: datetime) -> None:
    """`last` has each candidate's last attempt that got a receipt."""
    season = cast.season
    receipts = season.store.require(season.keys.run_part(run_id, "receipts"), Receipts).receipts
    counted = {
        candidate.id: (candidate.ranking, receipt and receipt.code)
        for candidate in snapshot_of(season, run_id).candidates
        if (receipt := receipts.get(season.candidate(candidate.id).handle)) or candidate.ranking
    }
    given = {id_: (attempt.ranking, attempt.receipt["code"]) for id_, attempt in last.items()}
    late = [
        attempt
        for attempt in last.values()
        if datetime.fromisoformat(attempt.receipt["at"]) > deadline
    ]
    if counted != given or late:
        wrong = len(counted.items() ^ given.items())
        raise SystemExit(f"{wrong} entries differ from the receipts, and {len(late)} are late")
    print(f"The snapshot holds exactly the {len(given):,} lists last receipted, none of them late")
