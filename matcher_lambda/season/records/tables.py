"""The council's tables as files: the candidates, the programs and the log."""

from collections.abc import Callable, Iterator, Sequence
from datetime import datetime
from typing import cast
from zoneinfo import ZoneInfo

from matcher_lambda.formats.exports.csv_export import to_csv
from matcher_lambda.formats.input.vocabulary import attribute_label
from matcher_lambda.formats.sheets.tables.own_columns import (
    OF_CANDIDATES,
    OF_PROGRAMS,
    apart_from_ours,
    marked_private,
)
from matcher_lambda.formats.sheets.writers.book import Book, Value
from matcher_lambda.season.enrolment.readiness import summarise_readiness
from matcher_lambda.season.jobs.progress import Work
from matcher_lambda.season.parties.programs import entries_of
from matcher_lambda.season.parties.summary import readiness_of
from matcher_lambda.season.records.log_words import LogReader
from matcher_lambda.season.seats.directory import directory_of
from matcher_lambda.season.state.audit_log import is_look
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.settings import in_language
from matcher_lambda.season.storage.refusals import ConflictError
from matcher_lambda.season.storage.store import Record
from matcher_lambda.season.submissions.revisions import all_reports
from matcher_lambda.season.workspace.activity import activity_by_program
from matcher_lambda.wording import Language, membership_label, say

# The headings, and then each row with the key by which it can be selected.
Rows = Iterator[tuple[str, Sequence[Value]]]


class Selected(Record):
    """The rows to export. There can be thousands, so they are kept apart from the job."""

    only: frozenset[str]


def table_file(work: Work) -> bytes:
    season, options = work.season, work.job.options
    name, _, suffix = options["file"].partition(".")
    language = cast(Language, options["language"])
    selected = season.store.get(season.keys.job_input(work.job.subject), Selected)
    if selected is None and "count" in options:
        raise ConflictError("selection_expired")
    (_, first), *keyed = _TABLES[name](work, language)
    headings = list(map(str, first))
    rows = [row for key, row in keyed if selected is None or key in selected.only]
    if suffix == "csv":
        return to_csv([headings, *([None if v is None else str(v) for v in row] for row in rows)])
    book = Book(language)
    book.table(say(f"table.{name}", language), headings, rows)
    return book.close()


def _headings(language: Language, names: str) -> list[str]:
    return [say(f"table.{name}", language) for name in names.split()]


def _time(season: Season, moment: datetime | None) -> str | None:
    zone = ZoneInfo(season.record.settings.time_zone)
    return f"{moment.astimezone(zone):%Y-%m-%d %H:%M:%S}" if moment else None


def _candidates(work: Work, language: Language) -> Rows:
    summarise_readiness(work)
    season, summary = work.season, readiness_of(work.season)
    everyone = directory_of(season, work).everyone
    people = {handle: standing.person for handle, standing in everyone.items()}
    others = list(dict.fromkeys(name for line in people.values() for name in line.contacts.other))
    private = season.record.private_columns
    attributes = [attribute_label(name, language) for name in season.attributes]
    first = _headings(language, "id name email phone parent")
    last = [say(key, language) for key in OF_CANDIDATES]
    of_roster = (apart_from_ours(own, language) for own in (*others, *attributes))
    yield "", [*first, *of_roster, *(marked_private(own, language) for own in private), *last]
    for handle, line in people.items():
        contacts, standing, noted = line.contacts, everyone[handle], summary.about(handle)
        own: list[Value] = [line.id, line.name, line.email, contacts.phone, contacts.parent_email]
        own += map(contacts.other.get, others)
        own += (membership_label(line.attributes.get(name), language) for name in season.attributes)
        own += map(line.private.get, private)
        own += [say(f"table.{standing.list_standing}", language), standing.choices, noted.ranked_by]
        own += [standing.seat and season.program_name(standing.seat, language)]
        own += [_time(season, noted.registered_at)]
        yield handle, own


def _programs(work: Work, language: Language) -> Rows:
    season, reports = work.season, all_reports(work.season)
    activities = activity_by_program(season)
    first = _headings(language, "id name institution place email")
    yield "", [*first, *(say(key, language) for key in OF_PROGRAMS)]
    for entry in entries_of(season.record):
        texts = (entry.name, entry.institution, entry.place)
        own: list[Value] = [entry.id, *(in_language(t, language) if t else None for t in texts)]
        submission = reports.get(entry.id)
        standing = "withdrawn" if entry.withdrawn else "submitted" if submission else "no_report"
        activity = activities[entry.id]
        own += [", ".join(entry.emails), activity.applicants, activity.unanswered]
        own.append(say(f"table.{standing}", language))
        if submission is None:
            yield entry.id, [*own, None, None, None, None]
            continue
        report = submission.content
        ranked = sum(row.rank is not None for row in report.program.ranking)
        at = _time(season, submission.receipt.at)
        yield entry.id, [*own, at, report.program.capacity, ranked, len(report.promises)]


def _log(work: Work, language: Language) -> Rows:
    season, reader = work.season, LogReader(work.season, language, work)
    yield "", _headings(language, "when who kind what about")
    for entry in reader.log.entries:
        told, kind = (
            reader.tell(entry),
            say(f"table.{'look' if is_look(entry) else 'change'}", language),
        )
        yield entry.id, [_time(season, entry.at), told.by, kind, told.text, ", ".join(told.about)]


_TABLES: dict[str, Callable[[Work, Language], Rows]] = {
    "candidates": _candidates,
    "programs": _programs,
    "log": _log,
}
