"""The official run and the release on SeaweedFS, in a new process, as in the matcher."""

import multiprocessing
import resource
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from benchmarks.calls import Calls
from benchmarks.measuring import best_of, megabytes
from benchmarks.seasons import MEMBER, full_season
from benchmarks.seaweed import seaweed_running
from infra.generation.market import Size, generate_market
from infra.local.storage import create_stores, loopback_s3, use_dummy_aws
from matcher_lambda.handlers import Handlers
from matcher_lambda.season.deadline_day import steps
from matcher_lambda.season.jobs.job import JobRecord, require_job
from matcher_lambda.season.jobs.progress import SPARE_SECONDS
from matcher_lambda.season.state.deployment import Deployment, JobEvent
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.s3 import S3Store

_SITE = "http://127.0.0.1"
# The matcher's settings in the template, and the chain of invocations at which Lambda steps in.
_MEGABYTES, _SECONDS, _CHAIN = 3008, 900, 16


@dataclass(frozen=True)
class _Effort:
    parties: int
    seconds: float
    calls: int
    at_once: int
    megabytes: float


def run_and_release(_scratch: Path) -> None:
    """Seal, snapshot, match, verify and release, at the paper's size and at ten times it."""
    use_dummy_aws()
    # The short run is the noisier one, so it is repeated around the long one.
    first, large, *later = map(_at_scale, (1, 10, 1, 1))
    fastest, small, slowest = sorted([first, *later], key=lambda measured: measured.seconds)
    print(f"The paper's size took {fastest.seconds:.1f} to {slowest.seconds:.1f} s. The median:")
    for size in (small, large):
        print(
            f"{size.parties:,} parties: {size.seconds:.1f} s (x{size.seconds / small.seconds:.1f}),"
            f" {size.calls / size.parties:.2f} calls a party, up to {size.at_once} at once,"
            f" {size.megabytes:.0f} MB (x{size.megabytes / small.megabytes:.1f})"
        )
    each = (large.megabytes - small.megabytes) / (large.parties - small.parties)
    by_memory = large.parties + (_MEGABYTES - large.megabytes) / each
    by_time = _CHAIN * (_SECONDS - SPARE_SECONDS) * large.parties / large.seconds
    print(f"At these rates one matcher's memory holds {round(by_memory, -4):,.0f} parties,")
    print(f"and one chain of invocations has time for {round(by_time, -4):,.0f}.")


def _at_scale(scale: int) -> _Effort:
    market = generate_market(Size.at_scale(scale), "1")
    # Forked from a small server, the worker does not inherit this process's peak memory.
    fresh = multiprocessing.get_context("forkserver")
    with seaweed_running(_SITE) as endpoint, ProcessPoolExecutor(1, fresh) as worker:
        data, site = create_stores(loopback_s3(endpoint), "jobs")
        season = full_season(Deployment(data, site, _SITE, lambda _: None, None), market)
        steps.close(season, MEMBER)
        parties = len(market.candidates) + len(market.programs)
        where = endpoint, data.bucket, site.bucket, season.record.id
        return worker.submit(_measure, parties, *where).result()


def _measure(parties: int, endpoint: str, data: str, site: str, season_id: str) -> _Effort:
    s3 = loopback_s3(endpoint)
    deployment = Deployment(S3Store(s3, data), S3Store(s3, site), _SITE, lambda _: None, None)
    season, calls = Season.load(deployment, season_id), Calls(deployment.data)

    def finish(job: JobRecord) -> None:
        Handlers(deployment).matcher(JobEvent(season=season_id, job=job.id).model_dump(), None)
        if (ended := require_job(season, job.id)).state != "done":
            raise SystemExit(f"{job.id} did not finish: {ended.problems}")

    def both() -> None:
        finish(steps.run(season, MEMBER, (), ""))
        finish(steps.release(season.reload(), MEMBER, season.record.official_run, ()))

    seconds, _ = best_of(1, both)
    peak = megabytes(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
    return _Effort(parties, seconds, calls.by_operation.total(), calls.most_at_once, peak)
