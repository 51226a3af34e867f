"""Against the peer, across scales, and on awkward shapes."""

from functools import partial
from pathlib import Path
from time import process_time

from benchmarks.markets import complete_lists, one_giant, plain_market
from benchmarks.measuring import best_of, cost_of
from benchmarks.peer import peer_assignment
from infra.generation.market import Size
from matcher_lambda import match
from matcher_lambda.formats.documents.json_document import to_json
from matcher_lambda.formats.documents.to_market import to_market


def against_the_peer(_scratch: Path) -> None:
    """Deferred acceptance on a plain market of 31,170 candidates and 420 programs."""
    for list_length in (None, 5):
        market = to_market(plain_market(Size.at_scale(10), list_length))
        ours, result = best_of(3, partial(match, market, mechanism="da"), process_time)
        theirs, assignment = best_of(3, partial(peer_assignment, market), process_time)
        if assignment != result.assignment:
            raise SystemExit("The two assignments differ")
        lists = f"lists of {list_length}" if list_length else "lists as generated"
        print(f"{lists}: {ours:.2f} s, matching {theirs:.2f} s, ratio {theirs / ours:.1f}")


def across_scales(scratch: Path) -> None:
    """The whole of `mechinot match --out`, with quotas."""
    before = None
    for scale in (1, 10, 100):
        market = scratch / f"scale-{scale}.json"
        cost_of("generate", "--scale", str(scale), "--out", market)
        cost = cost_of("match", market, "--out", scratch / "result.json")
        line = f"scale {scale}: {cost.seconds:.1f} s, {cost.megabytes:.0f} MB"
        if before:
            time, memory = cost.seconds / before.seconds, cost.megabytes / before.megabytes
            line += f" (time x{time:.1f}, memory x{memory:.1f})"
        print(line)
        before = cost


def awkward_shapes(scratch: Path) -> None:
    """Each against an ordinary generated market of scale 10."""
    ordinary, result = scratch / "ordinary.json", scratch / "result.json"
    cost_of("generate", "--scale", "10", "--out", ordinary)
    markets = {"ordinary": ordinary}
    for name, document in (
        ("with a program of 5,000 seats", one_giant(Size.at_scale(10), 5000)),
        ("400 x 400, complete lists", complete_lists(400)),
    ):
        markets[name] = scratch / f"shape-{len(markets)}.json"
        markets[name].write_bytes(to_json(document))
    usual: dict[str, float] = {}
    for name, market in markets.items():
        seconds = {
            "match": cost_of("match", market).seconds,
            "stable": cost_of("match", market, "--mechanism", "stable", "--out", result).seconds,
            "verify": cost_of("verify", market, result).seconds,
        }
        usual = usual or seconds
        costs = (f"{job} {s:.1f} s (x{s / usual[job]:.1f})" for job, s in seconds.items())
        print(f"{name}: {', '.join(costs)}")
