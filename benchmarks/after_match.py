"""The morning on which everyone answers, and the cost of a later round."""

import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace
from datetime import timedelta
from functools import partial
from pathlib import Path
from random import Random

from benchmarks.measuring import best_of
from benchmarks.seasons import MEMBER, full_season
from benchmarks.seaweed import seaweed_running
from infra.client import ApiError
from infra.generation.market import Size, generate_market
from infra.local.cast import Cast
from infra.local.stack import local_stack
from matcher_lambda import match, refill, verify
from matcher_lambda.formats.documents.to_market import to_market
from matcher_lambda.season.runs.run_record import result_of
from matcher_lambda.season.state.members import admit_member

_CLIENTS = 50
_CONFIRMATIONS = 2_000
_LEAVING = 0.1


def confirmations(_scratch: Path) -> None:
    """2,000 candidates confirm from 50 clients while others give up, on SeaweedFS; then a round."""
    market = generate_market(Size.at_scale(1.2), "1")
    with local_stack(storage=seaweed_running, threads=_CLIENTS) as deployment:
        cast = Cast(full_season(deployment, market), admit_member(deployment, MEMBER))
        with cast.client(cast.council_token) as council:
            usual = council.get(f"{cast.base}/settings")["season"]["settings"]
            due = (deployment.now() + timedelta(days=7)).isoformat()
            council.post(
                f"{cast.base}/settings", usual | {"confirm_by": due, "waiting_lists": True}
            )
        official = result_of(cast.season, cast.close_run_and_release()).assignment
        placed = [(id_, seat) for id_, seat in official.items() if seat]
        count = _CONFIRMATIONS + int(_LEAVING * _CONFIRMATIONS)
        answers = [
            (*holder, "give-up" if number >= _CONFIRMATIONS else "answer")
            for number, holder in enumerate(placed[:count])
        ]
        Random(1).shuffle(answers)
        started = time.perf_counter()
        with ThreadPoolExecutor(_CLIENTS) as crowd:
            statuses = Counter(crowd.map(lambda answer: _answer(cast, *answer), answers))
        print(
            f"{len(answers):,} answers in {time.perf_counter() - started:.0f} s: {dict(statuses)}"
        )
        _check_and_refill(cast, Counter(act for _, _, act in answers), statuses)


def _answer(cast: Cast, id_: str, seat: str, act: str) -> int:
    """The status of the one try that it gets."""
    asked = {"seat": seat, "waits": True} if act == "answer" else {"program": seat}
    with cast.client(cast.candidate_token(id_)) as client:
        statuses: list[int] = []
        client.http.hooks["response"].append(
            lambda answer, **_: statuses.append(answer.status_code)
        )
        with suppress(ApiError):
            client.post(f"candidate/aftermarket/{act}", asked)
    return statuses[0]


def _check_and_refill(cast: Cast, acts: Counter[str], statuses: Counter[int]) -> None:
    base = cast.base
    with cast.client(cast.council_token) as council:
        council.finish(base, council.post(f"{base}/placements"))
        counts = council.post(f"{base}/placements/search")["counts"]
        stored = Counter({"answer": counts["confirmed"], "give-up": counts["changed"]})
        if stored != acts or set(statuses) != {200}:
            raise SystemExit(f"Sent {dict(acts)}, but stored {dict(stored)}")
        print(
            f"Stored: {counts['confirmed']:,} confirmations and {counts['changed']} seats given up"
        )
        council.post(f"{base}/rounds/open")
        council.finish(base, council.post(f"{base}/rounds/run"))
        run = council.get(f"{base}/rounds")["under_way"]["run"]
        council.finish(base, council.post(f"{base}/rounds/release", {"run": run["id"]}))
        [released] = council.get(f"{base}/rounds")["released"]
        council.finish(base, released["mail"])
        print(
            f"A round moved {released['moved_up']} up, and placed {released['newly_placed']} more"
        )


def round_cost(_scratch: Path) -> None:
    """`refill` against `pareto-2019` on one market, after a tenth of the placed have left."""
    for scale in (1, 10):
        first = to_market(generate_market(Size.at_scale(scale), "1"))
        held, random = match(first), Random(scale)
        candidates = [
            replace(c, ranking=()) if held.assignment[c.id] and random.random() < _LEAVING else c
            for c in first.candidates
        ]
        market = replace(first, candidates=candidates)
        # In turn, so that a slow spell of the machine falls on both.
        calls = partial(refill, market, held), partial(match, market, "pareto-2019")
        timings = [[best_of(1, call)[0] for call in calls] for _ in range(15)]
        (ours, whole), result = map(min, zip(*timings, strict=True)), refill(market, held)
        if verify(market, result, after=held):
            raise SystemExit("The round failed verification")
        gains = Counter(bool(change.before) for change in result.changes if change.gains)
        print(
            f"scale {scale}: refill {ours * 1000:.0f} ms, pareto-2019 {whole * 1000:.0f} ms"
            f" (x{ours / whole:.2f}); {gains[True]} moved up, {gains[False]} newly placed"
        )
