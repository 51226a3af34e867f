"""How stable each mechanism's results are."""

from collections import defaultdict
from pathlib import Path
from statistics import fmean
from typing import get_args

from infra.generation.market import Size, generate_market
from matcher_lambda import match
from matcher_lambda.core.result import Change, Mechanism
from matcher_lambda.core.statistics import Statistics, statistics_of
from matcher_lambda.formats.documents.to_market import to_market

_MARKETS = 100


def stability(_scratch: Path) -> None:
    """Means over the generated markets of scale 1 with the seeds 1 to 100."""
    figures: dict[str, list[Statistics]] = defaultdict(list)
    changes: list[Change] = []
    for seed in range(1, _MARKETS + 1):
        market = to_market(generate_market(Size.at_scale(1), str(seed)))
        for mechanism in get_args(Mechanism):
            result = match(market, mechanism)
            figures[mechanism].append(statistics_of(market, result))
            changes += result.changes
    for mechanism, rows in figures.items():
        print(
            f"{mechanism}: matched {fmean(row.matched for row in rows):.0f},",
            f"first choice {fmean(row.first_choices / row.matched for row in rows):.1%},",
            f"blocking pairs {fmean(row.blocking_pairs for row in rows):.1f},",
            f"none in {sum(not row.blocking_pairs for row in rows)} markets",
        )
    gains = sum(change.gains for change in changes)
    print(f"stable: {gains / _MARKETS:.1f} gain, {(len(changes) - gains) / _MARKETS:.1f} lose")
