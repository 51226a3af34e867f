"""`mechinot serve` is killed again and again. It loses no receipt, and finishes every job."""

import json
import os
import random
import signal
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

from benchmarks.seasons import MEMBER, empty_season
from benchmarks.served import Served
from infra.errors import OperationError
from infra.generation.market import Size, generate_market
from infra.local.cast import Cast
from infra.server.folder import DataFolder
from matcher_lambda.season.jobs.job import require_job
from matcher_lambda.season.runs.run_record import Receipts, snapshot_of
from matcher_lambda.season.state.members import admit_member
from tests.support.command import mechinot
from tests.support.live import wait_until

KILLS = 3


def kill_and_start(server, with_matcher):
    ids = server.process_ids()
    for id_ in ids if with_matcher else ids[:1]:
        os.kill(id_, signal.SIGKILL)
    with server.process:
        server.start()


def until_answered(request):
    """As a browser does, it repeats the same step."""
    answers = []

    def attempt():
        with suppress(OperationError):
            answers.append(request())
        return answers

    wait_until(attempt)
    return answers[0]


def submit(cast, candidate):
    with cast.client(cast.candidate_token(candidate.id)) as client:
        content = json.dumps({"ranking": candidate.ranking}).encode()
        ticket = until_answered(lambda: client.upload("candidate", content))
        answer = until_answered(lambda: client.post("candidate/submissions", {"ticket": ticket}))
    return answer["receipt"]["code"]


def test_no_receipt_is_lost_and_the_run_and_the_release_finish(tmp_path):
    market, chance = generate_market(Size.at_scale(1), "1"), random.Random(1)
    with Served(tmp_path / "data") as server, ThreadPoolExecutor(8) as crowd:
        deployment = DataFolder(server.data).deployment()
        cast = Cast(empty_season(deployment, market), admit_member(deployment, MEMBER))
        cast.import_roster(market.candidates)
        cast.all_do("reports", cast.submit_report, market.programs)
        rushing = market.candidates[:900]
        attempts = [crowd.submit(submit, cast, candidate) for candidate in rushing]
        for kill in range(2 * KILLS):
            attempts[120 * (kill + 1)].result()
            kill_and_start(server, with_matcher=kill % 2)
        given = {c.id: (c.ranking, a.result()) for c, a in zip(rushing, attempts, strict=True)}

        def kill_during(path, asked):
            with cast.client(cast.council_token) as council:
                job_id = council.post(f"{cast.base}/{path}", asked)["id"]
            workers = [None]
            for kill in range(KILLS):
                wait_until(lambda: require_job(cast.season, job_id).worker not in workers)
                time.sleep(chance.uniform(0, 0.2))
                job = require_job(cast.season, job_id)
                if job.state == "running":
                    workers.append(job.worker)
                    kill_and_start(server, with_matcher=kill % 2)
            wait_until(lambda: require_job(cast.season, job_id).state == "done")
            assert len(workers) > 1, "The job ended before it could be killed."

        with cast.client(cast.council_token) as council:
            council.post(f"{cast.base}/close")
        kill_during("run", {})
        kill_during("release", {"run": "official-1"})

        season = cast.season
        receipts = season.store.require(season.keys.run_part("official-1", "receipts"), Receipts)
        counted = {
            candidate.id: (candidate.ranking, receipt.code)
            for candidate in snapshot_of(season, "official-1").candidates
            if (receipt := receipts.receipts.get(season.candidate(candidate.id).handle))
        }
        assert counted == given
        shown = cast.all_do("results", cast.candidate_result, rushing[::10])
        assert [result["receipt"]["code"] for result in shown] == [
            given[c.id][1] for c in rushing[::10]
        ]
        assert len(list(season.store.keys(f"{season.keys.root}releases/"))) == 3117 + 42
        (tmp_path / "audit.zip").write_bytes(cast.export("audit.zip", "official-1"))
    assert "recomputed match is the same" in mechinot("verify", tmp_path / "audit.zip").stdout
