"""A whole generated year on `mechinot serve`, at two sizes."""

import os
import re
import sqlite3
import threading
import time
from collections import Counter, defaultdict
from contextlib import closing
from dataclasses import dataclass, field
from operator import itemgetter
from pathlib import Path
from statistics import median
from typing import Any

from benchmarks.calls import Calls
from benchmarks.prices import Use, print_bill
from benchmarks.seasons import MEMBER
from benchmarks.seaweed import seaweed_running
from benchmarks.served import Served, smtp_sink
from infra.client import Client
from infra.generation.market import Size, generate_market
from infra.local.cast import Cast
from infra.local.outbox import Outbox
from infra.local.stack import local_stack
from infra.local.year.opening import open_year
from infra.local.year.playing import Year
from infra.local.year.story import Story
from infra.local.year.timetable import DAY_OF, OPENING, Stage, Timetable
from infra.server.folder import DataFolder
from matcher_lambda.handlers import TICK, Handlers
from matcher_lambda.season.notices.outbox import waiting_slips
from matcher_lambda.season.state.deployment import Deployment
from matcher_lambda.season.state.members import admit_member

_COST_FACTOR, _MOST_MAILS_A_SECOND = 10, 400
_HANDLE = re.compile(r"\b[a-z2-7]{16}\b|(?<=jobs/).*|\?.*")


@dataclass(frozen=True)
class _TimingCast(Cast):
    seconds: defaultdict[str, list[float]] = field(default_factory=lambda: defaultdict(list))

    def client_with(self, token: str) -> Client:
        def note(answer: Any, **_: object) -> None:
            route = _HANDLE.sub("", answer.request.path_url.replace(self.base, "council"))
            self.seconds[f"{answer.request.method} {route}"].append(answer.elapsed.total_seconds())

        client = super().client_with(token)
        client.http.hooks["response"].append(note)
        return client


def whole_year(scratch: Path) -> None:
    """A whole year on serve, at scales 0.25 and 1, or at those in `YEAR_SCALES`."""
    scales = [float(own) for own in os.environ.get("YEAR_SCALES", "0.25 1").split()]
    small, *others = (_play(scratch / str(scale), scale) for scale in scales)
    for scale, large in zip(scales[1:], others, strict=True):
        print(f"Scale {scale:g} against scale {scales[0]:g}:")
        for name, figure in large.items():
            print(f"  {name}: x{figure / small[name]:.1f}")


def cost_on_aws(_: Path) -> None:
    """A year's cost on AWS, from its calls on SeaweedFS at a tenth of the paper's size."""
    outbox = Outbox()
    with local_stack(outbox=outbox, storage=seaweed_running) as deployment:
        calls = Calls(deployment.data)
        cast, played = _open(deployment, 1 / _COST_FACTOR)
        for stage in DAY_OF:
            _play_until(played, stage)
        uploads = sum(len(own) for route, own in cast.seconds.items() if "/api/" not in route)
        year = calls.by_operation + Counter(PostObject=uploads)
        Handlers(deployment).matcher(TICK, None)
        before = Counter(calls.by_operation)
        Handlers(deployment).matcher(TICK, None)
        tick = calls.by_operation - before
        stored = sum(
            len(blob.content)
            for key in deployment.data.keys("")
            if (blob := deployment.data.read(key))
        )
    requests = sum(map(len, cast.seconds.values())) - uploads
    print_bill(Use(year, requests, len(outbox.mail), stored), _COST_FACTOR, tick)


def _open(deployment: Deployment, scale: float) -> tuple[_TimingCast, Year]:
    """A server's clock cannot be moved, so the year begins today and runs ahead of its dates."""
    market = generate_market(Size.at_scale(scale), "1")
    story = Story(market, Timetable.with_today(OPENING, deployment.now()))
    cast = _TimingCast(open_year(deployment, story, MEMBER), admit_member(deployment, MEMBER))
    return cast, Year(cast, story)


def _play_until(year: Year, stage: Stage) -> None:
    year.play_until(stage)
    year.council.look_at_desk()
    _wait_for_mail(year.cast)


def _wait_for_mail(cast: Cast) -> None:
    """Looking takes time from the server, so a long queue is looked at seldom."""
    while left := sum(own.way == "mail" for own in waiting_slips(cast.season)):
        time.sleep(0.5 + left / _MOST_MAILS_A_SECOND)


def _play(scratch: Path, scale: float) -> dict[str, float]:
    print(f"At scale {scale:g}:", flush=True)
    scratch.mkdir()
    with smtp_sink() as mail, Served(scratch / "data", mail) as server:
        folder = DataFolder(server.data)
        cast, year = _open(folder.deployment(), scale)
        opened = time.perf_counter()
        for stage in DAY_OF:
            started = time.perf_counter()
            _play_until(year, stage)
            seconds = time.perf_counter() - started
            print(f"  Until {stage}: {seconds:.0f} s, {server.megabytes():.0f} MB", flush=True)
        figures = {"Time": time.perf_counter() - opened, "CPU time": server.cpu_seconds()}
        figures |= _slowest(cast)
        _fetch_an_edit(year)
        figures["Storage"] = _weigh(folder, scratch / "backup.sqlite3")
        _erase(year, folder, scratch)
        figures["Memory"] = server.megabytes()
    print(
        "  The year took {Time:.0f} s, {CPU time:.0f} CPU s and {Memory:.0f} MB".format(**figures)
    )
    return figures


def _slowest(cast: _TimingCast) -> dict[str, float]:
    """By each route's median. The council's pages count the whole season, and are named apart."""
    medians = Counter({route: median(own) for route, own in cast.seconds.items()})
    found: dict[str, float] = {}
    for name, is_councils in (("a candidate or a program", False), ("the council", True)):
        own = [item for item in medians.most_common() if ("/council" in item[0]) == is_councils]
        print(
            f"  The slowest requests of {name}: " + ", ".join(f"{r} {s:.2f} s" for r, s in own[:4])
        )
        found[f"The slowest request of {name}"] = own[0][1]
    found["The slowest request of all"] = max(found.values())
    route, longest = max(((r, max(own)) for r, own in cast.seconds.items()), key=itemgetter(1))
    print(f"  The longest single request: {route} {longest:.2f} s")
    print(f"  Requests: {sum(map(len, cast.seconds.values())):,}")
    return found


def _fetch_an_edit(year: Year) -> None:
    program = max(year.story.market.programs, key=lambda own: len(own.ranking))
    path, sizes = f"{year.cast.path_of(program.id)}/workspace", []
    with year.cast.client(year.cast.staff_token(program.id)) as staff:
        staff.http.hooks["response"].append(
            lambda own, **_: sizes.append(int(own.headers["Content-Length"]))
        )
        edition = staff.get(path)["edition"]
        staff.post(
            f"{path}/edits",
            {"edits": [{"row": program.ranking[0].candidate, "field": "score-", "value": "7"}]},
        )
        staff.get(f"{path}?since={edition}")
    print(
        f"  One edit is {sizes[2]:,} bytes, or {sizes[2] / sizes[0]:.1%} of opening the workspace"
    )


def _weigh(folder: DataFolder, backup: Path) -> float:
    folder.database.copy_to(backup)
    with closing(sqlite3.connect(backup)) as copy:
        [(live,)] = copy.execute("SELECT sum(length(content)) FROM versions")
    size = sum(own.stat().st_size for own in folder.path.rglob("*") if own.is_file())
    print(
        f"  Live data: {live / 1e6:.0f} MB. The folder is x{size / live:.2f}, "
        f"and a backup x{backup.stat().st_size / live:.2f}"
    )
    return size


def _erase(year: Year, folder: DataFolder, scratch: Path) -> None:
    """The longest that a small write waits while one person is erased."""
    started = time.perf_counter()
    folder.database.copy_to(scratch / "once.sqlite3")
    copying, waits, is_over = time.perf_counter() - started, [], threading.Event()

    def keep_writing() -> None:
        while not is_over.wait(0.01):
            asked = time.perf_counter()
            folder.data.write("inbox/benchmark", b"")
            waits.append(time.perf_counter() - asked)

    (writer := threading.Thread(target=keep_writing)).start()
    try:
        person = year.cast.season.candidate(year.story.market.candidates[0].id)
        year.cast.council(f"candidates/{person.handle}/erase")
    finally:
        is_over.set()
        writer.join()
    print(f"  An erasure stops writes {max(waits):.2f} s, x{max(waits) / copying:.1f} of one copy")
