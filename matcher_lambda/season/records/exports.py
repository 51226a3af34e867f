"""Files for the council to download. They are handed out by a signed address, and expire."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import cast, get_args

from matcher_lambda.formats.exports.anonymising import anonymised
from matcher_lambda.formats.exports.audit import Audit, Bundle, write_bundle
from matcher_lambda.formats.exports.council_files import (
    SinceRelease,
    program_inquiry_html,
    report_html,
    report_workbook,
)
from matcher_lambda.formats.exports.csv_export import to_csv
from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.problems import Problem, warning
from matcher_lambda.formats.sheets.tables.own_columns import LINKS_HEADINGS, PROGRAMS_ROLE
from matcher_lambda.season.aftermarket.survey import survey_totals
from matcher_lambda.season.jobs.progress import Work
from matcher_lambda.season.parties.access import candidate_token, staff_token
from matcher_lambda.season.parties.roster import people_of
from matcher_lambda.season.records.backup import archive_of
from matcher_lambda.season.records.file_names import ExportName, TableName
from matcher_lambda.season.records.placements import placements_csv, placements_workbook
from matcher_lambda.season.records.tables import table_file
from matcher_lambda.season.runs.attributes import columns_to_export, with_columns
from matcher_lambda.season.runs.run_record import (
    held_before,
    intake_of,
    is_round,
    outcome_of,
    require_run,
    result_of,
    snapshot_of,
)
from matcher_lambda.season.seats.ledger import current_seats
from matcher_lambda.season.storage.refusals import ConflictError
from matcher_lambda.wording import Language


def export_file(work: Work) -> Sequence[Problem]:
    content = _MAKERS[cast(ExportName, work.job.options["file"])](work)
    work.season.store.create(work.season.keys.export(work.job.id), content)
    if work.job.options["file"] == "backup.zip" and len(content) > limits.BACKUP_BYTES:
        return [warning("backup_too_large", limit=limits.describe_size(limits.BACKUP_BYTES))]
    return ()


def _links(work: Work) -> bytes:
    season, language = work.season, work.season.language
    rows: list[Sequence[str | None]] = [LINKS_HEADINGS]
    for staff in season.record.staff:
        link = staff_token(season, staff).link(season.site_url, language)
        for id_ in staff.programs:
            addresses = ", ".join(season.record.emails.get(id_, ()))
            rows.append((PROGRAMS_ROLE, id_, season.program_name(id_, language), addresses, link))
    candidates = people_of(season, work).values.values()
    for record in sorted(candidates, key=lambda candidate: candidate.id):
        link = candidate_token(season, record).link(season.site_url, record.language or language)
        rows.append(("candidate", record.id, record.name, record.email, link))
    return to_csv(rows)


def _phones(work: Work) -> bytes:
    """For a council that sends each link by hand, or through a service of its own."""
    season = work.season
    people = (own for own in people_of(season, work).values.values() if not own.withdrawn)
    rows = [
        (
            own.name or own.id,
            own.contacts.phone,
            candidate_token(season, own).link(season.site_url, own.language or season.language),
        )
        for own in sorted(people, key=lambda own: (own.name or "", own.id))
    ]
    return to_csv([("Name", "Phone", "Link"), *rows])


def _report(work: Work) -> bytes:
    options = work.job.options
    language = cast(Language, options["language"])
    market, result = outcome_of(work.season, options["run"], language)
    if options["file"] == "inquiry.html":
        return program_inquiry_html(market, result, options["program"], language)
    if columns := columns_to_export(work):
        people = people_of(work.season, work).values
        candidates = with_columns(work.season, options["run"], market.candidates, columns, people)
        market = replace(market, candidates=candidates)
    write = report_workbook if options["file"] == "report.xlsx" else report_html
    return write(market, result, language, _since_release(work, language))


def _since_release(work: Work, language: Language) -> SinceRelease | None:
    season, release = work.season, work.season.record.release
    if release is None or release.run != work.job.options["run"]:
        return None
    totals = survey_totals(season, language, work) if season.record.settings.survey else {}
    return SinceRelease(len(current_seats(season).ledger.changes), totals)


def _released_run(work: Work) -> str:
    """The run to export. Its files reveal the lottery, which is secret until the first release."""
    run_id = work.job.options["run"]
    if work.season.record.release is None or intake_of(run_id) is None:
        raise ConflictError("audit_before_release")
    return run_id


def _audit(work: Work) -> bytes:
    season, run = work.season, require_run(work.season, _released_run(work))
    result = result_of(season, run.id)
    audit = Audit(
        format=1,
        season=season.record.id,
        run=run.id,
        software=run.software,
        is_rehearsal=season.is_exact,
        commitment=season.record.commitment,
        seed=result.seed,
    )
    snapshot = snapshot_of(season, run.id)
    held = held_before(season, run.id, snapshot) if is_round(run.id) else None
    return write_bundle(Bundle(audit, snapshot, result, held))


def _anonymised(work: Work) -> bytes:
    snapshot = snapshot_of(work.season, _released_run(work))
    return anonymised(snapshot, snapshot.seed or "").model_dump_json().encode()


_MAKERS: dict[ExportName, Callable[[Work], bytes]] = {
    "links.csv": _links,
    "phones.csv": _phones,
    "report.html": _report,
    "report.xlsx": _report,
    "inquiry.html": _report,
    "audit.zip": _audit,
    "anonymised.json": _anonymised,
    "backup.zip": archive_of,
    "placements.csv": placements_csv,
    "placements.xlsx": placements_workbook,
    **dict.fromkeys(get_args(TableName), table_file),
}
