"""A season's dates come in order: the deadline, the results, and then confirming a seat."""

from collections.abc import Collection, Mapping
from datetime import datetime
from typing import Literal, get_args

from matcher_lambda.formats.input.problems import (
    Place,
    Problem,
    error,
    field_errors,
    raise_errors,
    warning,
)
from matcher_lambda.season.state.season_record import SeasonRecord
from matcher_lambda.season.state.settings import Banner, Settings

DateName = Literal["deadline", "results_expected", "confirm_by"]

_DATES = get_args(DateName)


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


def dates_ahead(record: SeasonRecord, now: datetime) -> list[DateName]:
    """Those by which people can still act, or for which they wait. Only these can be announced."""
    is_over = {"deadline": record.phase(now) != "open", "results_expected": record.release}
    dates = {name: getattr(record.settings, name) for name in _DATES if not is_over.get(name)}
    return [name for name, at in dates.items() if at and at > now]


def passed_dates(
    old: SeasonRecord | None, new: Settings, now: datetime, *, refuses: bool
) -> list[Problem]:
    """For each date that is moved into the past, and so takes effect at once."""
    entered = new.differences_from(old.settings) if old else _DATES
    is_moot = {
        "deadline": old and old.phase(now) != "open",
        "results_expected": old and old.release,
    }
    dates = {n: getattr(new, n) for n in _DATES if n in entered and not is_moot.get(n)}
    return _passed(dates, now, refuses)


def passed_banner(banner: Banner | None, now: datetime, *, refuses: bool) -> list[Problem]:
    return _passed({"banner_until": banner.until if banner else None}, now, refuses)


def _passed(dates: Mapping[str, datetime | None], now: datetime, refuses: bool) -> list[Problem]:
    found = [
        (error if refuses else warning)(f"passed_{name}", Place(field=name.replace("_", "-")))
        for name, at in dates.items()
        if at and at < now
    ]
    raise_errors(found)
    return found


def still_shut(old: Settings, record: SeasonRecord, now: datetime) -> list[Problem]:
    """Why a new deadline that is yet to come lets nobody submit."""
    deadline = record.settings.deadline
    if deadline == old.deadline or deadline < now or record.phase(now) == "open":
        return []
    state = "released" if record.release else record.phase(now)
    return [warning(f"still_{state}")]
