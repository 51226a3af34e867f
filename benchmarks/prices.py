"""What counted use would cost at AWS's list prices for us-east-1, with no free allowance.

Alarms are left out. An account's first ten are always free, and a metric is billed only for the
hours in which it is sent, which for ours are those of a failure.
"""

from collections import Counter
from dataclasses import dataclass

_GB_SECOND = 0.0000166667
_API_GB, _MATCHER_GB = 1769 / 1024, 3008 / 1024
# Times on loopback say little of Lambda's, so these two are assumed, and generously.
_API_SECONDS, _MATCHER_SECONDS = 0.3, 3600
_TICKS = 365 * 24 * 60


@dataclass(frozen=True)
class Use:
    storage_calls: Counter[str]
    api_requests: int
    emails: int
    stored_bytes: int


def print_bill(use: Use, factor: int, tick: Counter[str]) -> None:
    """For `factor` times this use, and for a clock whose every tick makes the calls of `tick`."""

    def priced(calls: Counter[str]) -> float:
        """Deleting is free."""
        dearer = calls.total() - calls["GetObject"] - calls["DeleteObjects"]
        return (dearer * 0.005 + calls["GetObject"] * 0.0004) / 1e3

    calls = use.storage_calls
    lines = {
        "S3 calls": (factor * calls.total(), priced(calls) / calls.total()),
        "Megabytes stored for a year": (factor * use.stored_bytes / 1e6, 12 * 0.023 / 1e3),
        # CloudFront, the HTTP API and Lambda each charge for one.
        "API requests": (factor * use.api_requests, (1.2 + 1.0 + 0.2) / 1e6),
        "Seconds of the API function": (
            factor * use.api_requests * _API_SECONDS,
            _API_GB * _GB_SECOND,
        ),
        "Seconds of the matcher": (
            _MATCHER_SECONDS + factor * use.emails * _API_SECONDS,
            _MATCHER_GB * _GB_SECOND,
        ),
        "E-mails": (factor * use.emails, 0.16 / 1e3),
        "Ticks of the clock": (
            _TICKS,
            priced(tick) + 0.2 / 1e6 + _API_SECONDS * _MATCHER_GB * _GB_SECOND,
        ),
    }
    for name, (amount, price) in lines.items():
        print(f"{name}: {amount:,.0f}, ${amount * price:.2f}")
    print(f"In all: ${sum(amount * price for amount, price in lines.values()):.2f}")
