"""A season's dates come in order: the deadline, the results, and then confirming a seat."""

from collections.abc import Collection
from datetime import datetime

from matcher_lambda.formats.input.problems import field_errors, raise_errors
from matcher_lambda.season.state.record import SeasonRecord
from matcher_lambda.season.state.settings import Settings

_DATES = ("deadline", "results_expected", "confirm_by")


def require_dates_in_order(settings: Settings, entered: Collection[str] = _DATES) -> None:
    """Only a pair with a date that was just `entered` counts, so old dates bar no other change."""

    def fault(earlier: str, later: str, if_too_early: str, if_overtaken: str) -> str | None:
        first, second = getattr(settings, earlier), getattr(settings, later)
        if first is None or second is None or first <= second:
            return None
        return if_too_early if later in entered else if_overtaken if earlier in entered else None

    results = fault("deadline", "results_expected", "results_too_early", "deadline_after_results")
    confirm = fault(
        "results_expected", "confirm_by", "confirm_too_early", "results_after_confirm"
    ) or fault("deadline", "confirm_by", "confirm_too_early", "deadline_after_confirm")
    raise_errors(field_errors({"results-expected": results, "confirm-by": confirm}))


def dates_moved_along(old: Settings, new: Settings) -> dict[str, datetime]:
    """A deadline that passes a later date moves those that were not entered, by as much."""
    later = {n: at for n in _DATES[1:] if (at := getattr(new, n)) and at == getattr(old, n)}
    if new.deadline == old.deadline or all(at >= new.deadline for at in later.values()):
        return {}
    return {n: max(at + (new.deadline - old.deadline), new.deadline) for n, at in later.items()}


def without_overtaken(record: SeasonRecord, new: Settings) -> Settings:
    """Settings that were read before the deadline moved still have the dates that it passed."""
    stale = [name for name in _DATES[1:] if getattr(new, name) in record.overtaken]
    is_passed = any(getattr(new, name) < new.deadline for name in stale)
    return new.with_dates({name: getattr(record.settings, name) for name in stale if is_passed})
