"""How stable each mechanism's results are."""

from collections import defaultdict
from pathlib import Path
from statistics import fmean, median
from time import process_time
from typing import get_args

from infra.generation.market import Size, generate_market
from matcher_lambda.core.mechanisms import Matcher
from matcher_lambda.core.result import DEFAULT_CHOICE, Change, Mechanism
from matcher_lambda.core.statistics import Statistics, statistics_of
from matcher_lambda.formats.documents.to_market import to_market
from matcher_lambda.library import draw_seed


def stability(_scratch: Path) -> None:
    """Means over generated markets of scale 1, with the seeds from 1 up."""
    for shape, count in (("ordinary", 100), ("dense", 20)):
        print(f"{count} {shape} markets")
        _measure(count, dense=shape == "dense")


def _measure(count: int, *, dense: bool) -> None:
    figures: dict[str, list[Statistics]] = defaultdict(list)
    changes: list[Change] = []
    seconds = []
    for seed in range(1, count + 1):
        market = to_market(generate_market(Size.at_scale(1), str(seed), dense=dense))
        matcher = Matcher(market, DEFAULT_CHOICE, draw_seed(market))
        for mechanism in get_args(Mechanism):
            start = process_time()
            result = matcher.run(mechanism)
            if mechanism == "stable":
                seconds.append(process_time() - start)
            figures[mechanism].append(statistics_of(market, result))
            changes += result.changes
    for mechanism, rows in figures.items():
        print(
            f"{mechanism}: matched {fmean(row.matched for row in rows):.0f},",
            f"first choice {fmean(row.first_choices / row.matched for row in rows):.1%},",
            f"blocking pairs {fmean(row.blocking_pairs for row in rows):.1f},",
            f"at most {max(row.blocking_pairs for row in rows)},",
            f"none in {sum(not row.blocking_pairs for row in rows)} markets",
        )
    gains = sum(change.gains for change in changes)
    print(f"stable: {gains / count:.1f} gain, {(len(changes) - gains) / count:.1f} lose")
    print(
        f"stable: {median(seconds):.2f} CPU s at the median, {max(seconds):.2f} at most", flush=True
    )
