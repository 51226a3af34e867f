"""An application or a visit, with its calendar file."""

from zoneinfo import ZoneInfo

from matcher_lambda.formats.exports.calendar_file import Event
from matcher_lambda.formats.input.text import clean
from matcher_lambda.season.delivery.letter import Letters, ToCandidate, Writing, expands, writes
from matcher_lambda.season.notices.notice import Notice
from matcher_lambda.season.state.local_dates import written_day
from matcher_lambda.season.visits.bookings import VisitDay, bookings_of
from matcher_lambda.season.visits.news import visit_notice


@writes(
    "candidate",
    "applied",
    "visit_rebooked",
    "application_cancelled",
    "application_dropped",
    sort="visit",
)
def application(to: ToCandidate) -> Letters:
    """`left` is the day that they had booked, if they now have none."""
    bookings = bookings_of(to.season, to.facts["program"])
    own = bookings.applications.get(to.notice.to)
    is_standing = to.notice.kind in ("applied", "visit_rebooked")
    left = bookings.days.get(to.facts.get("left", ""))
    if not to.is_fact("day", own and own.day):
        return None
    if bool(own) != is_standing:  # they may have applied again, with no visit
        return (
            _letter(to, "applied_subject", "visit_rebooked", left.cancelled())
            if own and left
            else None
        )
    day = bookings.day_of(to.notice.to) or (left and left.cancelled())
    return _letter(to, "applied_subject", to.notice.kind, day)


@expands("visit_day")
def day_changed(to: Writing) -> list[Notice] | None:
    id_, bookings = to.facts["program"], bookings_of(to.season, to.facts["program"])
    day = bookings.days.get(to.facts["day"])
    if day is None or not to.is_fact("edition", day.edition):
        return None
    facts = {"day": day.id, "edition": day.edition}
    return [visit_notice(h, "visit_changed", id_, **facts) for h in bookings.booked(day.id)]


def _booked(to: ToCandidate) -> VisitDay | None:
    day = bookings_of(to.season, to.facts["program"]).day_of(to.notice.to)
    return day if day and to.is_fact("day", day.id) and day.ends_at > to.season.now() else None


@writes("candidate", "visit_changed", sort="visit")
def visit_changed(to: ToCandidate) -> Letters:
    if (day := _booked(to)) is None or not to.is_fact("edition", day.edition):
        return None
    key = "visit_called_off" if day.is_cancelled else "visit_changed"
    return _letter(to, "visit_changed_subject", key, day)


@writes("candidate", "visit_soon", sort="visit")
def visit_soon(to: ToCandidate) -> Letters:
    day = _booked(to)
    if day is None or day.is_cancelled or not to.is_fact("date", day.starts_at):
        return None
    is_coming = day.starts_at > to.season.now() and not to.person.withdrawn
    return _letter(to, "visit_soon_subject", "visit_soon", day) if is_coming else None


def _letter(to: ToCandidate, subject: str, key: str, day: VisitDay | None) -> Letters:
    season, words = to.season, [to.say(own, program=to.program()) for own in (subject, key)]
    if day is None:
        return to.letter(*words)
    zone = ZoneInfo(season.record.settings.time_zone)
    start, end = day.starts_at.astimezone(zone), day.ends_at.astimezone(zone)
    last_day = written_day(season.record.settings, end, to.language)
    until = f"{end:%H:%M}" if start.date() == end.date() else f"{last_day} {end:%H:%M}"
    about = "visit_dropped" if day.is_cancelled else "visit_booked"
    event = Event(
        # One event for each application, so that a new day takes the old one's place.
        uid=season.handle("visit", to.facts["program"], to.notice.to),
        title=clean(to.say("visit_title", program=to.program())),
        place=day.place,
        starts_at=day.starts_at,
        ends_at=day.ends_at,
        organizer=season.deployment.mail_sender or "nobody@invalid",
        attendee=to.person.email or "",
        is_cancelled=day.is_cancelled,
        earlier=sum(own.kind == "visit" for own in to.log.mails),
    )
    facts = to.say(about, time=to.time(day.starts_at), until=until, place=day.place)
    return to.letter(*words, facts, calendar=event)
