"""Mail about an application or a visit, with its calendar file."""

from collections.abc import Sequence

from matcher_lambda.formats.exports.calendar_file import Event, calendar_file
from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.problems import Problem
from matcher_lambda.formats.input.text import clean
from matcher_lambda.season.jobs.progress import Work
from matcher_lambda.season.mail.budget import take_mail_slot
from matcher_lambda.season.mail.bulk import send_to_all
from matcher_lambda.season.mail.emails import local_time, write_to_candidate
from matcher_lambda.season.parties.mail_log import Outcome
from matcher_lambda.season.parties.roster import CandidateRecord
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.visits.bookings import Bookings, VisitDay, bookings_of
from matcher_lambda.wording import say


def tell_applicant(
    season: Season, candidate: CandidateRecord, program_id: str, before: Bookings, after: Bookings
) -> None:
    handle = season.candidate(candidate.id).handle
    if not take_mail_slot(season, handle, limits.APPLICATION_MAILS_AN_HOUR):
        return
    if handle in after.applications:
        what = "visit_rebooked" if handle in before.applications else "applied"
    else:
        what = "application_cancelled"
    dropped = before.day_of(handle)
    day = after.day_of(handle) or (dropped and dropped.cancelled())
    _write(season, candidate, program_id, ("applied_subject", what), day)


def announce_day(work: Work) -> Sequence[Problem]:
    """Tell those who booked a day how it now stands."""
    season, (program, day_id, _) = work.season, work.job.subject.split("-")
    program_id = season.listing(program).id
    bookings = bookings_of(season, program_id)
    day = bookings.days[day_id]
    keys = "visit_changed_subject", "visit_called_off" if day.is_cancelled else "visit_changed"

    def send(handle: str) -> Outcome | None:
        candidate = season.store.get(season.keys.candidate(handle), CandidateRecord)
        return _write(season, candidate, program_id, keys, day) if candidate else None

    send_to_all(work, send, {handle: handle for handle in bookings.booked(day_id)})
    return ()


def _write(
    season: Season,
    candidate: CandidateRecord,
    program_id: str,
    keys: tuple[str, str],
    day: VisitDay | None,
) -> Outcome:
    language, calendar = candidate.language or season.language, None
    name = season.program_name(program_id, language)
    subject, *paragraphs = (say(f"mail.{key}", language, program=name) for key in keys)
    if day:
        facts = {"time": local_time(season, day.starts_at, language), "place": day.place}
        about = "visit_dropped" if day.is_cancelled else "visit_booked"
        paragraphs.append(say(f"mail.{about}", language, **facts))
        # One event for each application, so that a new day takes the old one's place.
        uid = season.handle("visit", program_id, season.candidate(candidate.id).handle)
        title = clean(say("mail.visit_title", language, program=name))
        event = Event(uid, title, day.place, day.starts_at, day.ends_at, day.is_cancelled)
        calendar = calendar_file(event, season.now())
    return write_to_candidate(season, candidate, "visit", subject, paragraphs, calendar=calendar)
