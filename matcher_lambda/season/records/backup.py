"""A season to one archive, and back.

The archive holds the season's objects as they are stored, with its secret. So its links work
wherever it is restored, and whoever has the archive can make them.
"""

import io
import re
from collections.abc import Sequence
from typing import cast
from zipfile import ZIP_DEFLATED, ZipFile

from matcher_lambda.formats.input.archives import DamagedZipError, Members
from matcher_lambda.formats.input.problems import Problem, warning
from matcher_lambda.season.jobs.bulk_read import read_objects
from matcher_lambda.season.jobs.job import JobRecord, start_job
from matcher_lambda.season.jobs.progress import Work
from matcher_lambda.season.notices.times import local_time
from matcher_lambda.season.parties.pictures import put_up_all
from matcher_lambda.season.records.restore_checks import checked_record
from matcher_lambda.season.records.stored_kinds import kind_of
from matcher_lambda.season.seats.directory import directory_of
from matcher_lambda.season.state.audit_entry import AuditEntry
from matcher_lambda.season.state.deployment import Deployment
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.season_record import SeasonRecord
from matcher_lambda.season.state.settings import SEASON_ID_PATTERN
from matcher_lambda.season.state.tickets import DeploymentInbox, posted_file, read_ticket
from matcher_lambda.season.storage import keys
from matcher_lambda.season.storage.refusals import ConflictError, RefusalError
from matcher_lambda.season.storage.store import ABSENT
from matcher_lambda.season.submissions.revisions import versions_in_force
from matcher_lambda.wording import Language

RESTORE_TICKETS = "restore"

_KEY = re.compile(rf"{keys.SEASONS}({SEASON_ID_PATTERN})(/[\w-]+)+\.json", re.ASCII)


def archive_of(work: Work) -> bytes:
    season = work.season

    def is_wanted(key: str) -> bool:
        kind = kind_of(season.keys, key)
        return key != season.keys.record and (kind is None or kind.is_backed_up)

    while True:
        record = season.reload().record
        listed = season.store.etags(season.keys.root).items()
        wanted = {key: etag for key, etag in listed if is_wanted(key)}
        blobs = read_objects(work, "reading_objects", wanted).blobs
        # An unsealed record beside a later manifest would restore to receipts that do not count.
        if season.reload().record == record:
            break
    file = io.BytesIO()
    with ZipFile(file, "w", ZIP_DEFLATED) as archive:
        archive.writestr(season.keys.record, record.model_dump_json())
        for key in sorted(blobs):
            archive.writestr(key, blobs[key].content)
    return file.getvalue()


def start_restore(
    deployment: Deployment, by: str, ticket_text: str, language: Language
) -> tuple[Season, JobRecord]:
    """Start restoring a backup, but never over an existing season.

    The season stays closed to its people until the job has finished.
    """
    inbox = DeploymentInbox(deployment)
    ticket = read_ticket(inbox, RESTORE_TICKETS, ticket_text)
    content = posted_file(inbox, ticket).content
    record, _ = _contents(content)
    restoring = record.in_condition("restoring")
    season_keys = keys.SeasonKeys(record.id)
    if deployment.data.create_or_get(season_keys.record, restoring) != restoring:
        raise ConflictError("season_exists", season=record.id)
    deployment.data.create(season_keys.job_input(ticket.id), content)
    season = Season(deployment, restoring)
    return season, start_job(season, "restore", ticket.id, by, language=language)


def restore(work: Work) -> Sequence[Problem]:
    season = work.season
    blob = season.store.read(season.keys.job_input(work.job.subject))
    if blob is None:
        raise ConflictError("nothing_uploaded")
    _, objects = _contents(blob.content)
    # The posted copy is outside the season, where erasing the season would not find it.
    season.store.purge(DeploymentInbox.keys.upload(work.job.subject), lambda _: True)
    # All that the archive holds comes back, also a kind that this version does not know.
    work.for_each(
        "writing_objects",
        lambda key: season.store.put(key, objects[key], ABSENT),
        {key: key for key in objects if key != season.keys.record},
    )
    put_up_all(season, season)
    account = _account_of(work, objects)
    season.change(work.job.by, "restore", lambda record: record.in_condition("live"))
    return account


def _account_of(work: Work, objects: Members) -> list[Problem]:
    """Asking for a backup is logged, so the archive's last entry says when it was made."""
    season = work.season
    last = max((key for key in objects if key.startswith(season.keys.log)), default=None)
    if last is None:
        return []
    language = cast(Language, work.job.options.get("language", season.language))
    everyone = directory_of(season, work).everyone.values()
    versions = versions_in_force(season, keys.ALL_PROGRAMS)
    return [
        warning(
            "restored",
            season=season.record.id,
            time=local_time(season, season.store.require(last, AuditEntry).at, language),
            candidates=len(everyone),
            lists=sum(own.has_list for own in everyone),
            programs=len(season.record.programs),
            reports=sum(handle in versions for handle in season.listings),
        )
    ]


def _contents(content: bytes) -> tuple[SeasonRecord, Members]:
    """The season's record, and all its objects by key. The names and sizes are checked first."""
    try:
        objects = Members(content)
        seasons = {(fits := _KEY.fullmatch(key)) and fits[1] for key in objects}
        if len(seasons) != 1 or None in seasons or objects.is_bomb:
            raise RefusalError("not_a_backup")
        return checked_record(keys.SeasonKeys(seasons.pop() or ""), objects), objects
    except DamagedZipError:
        raise RefusalError("not_a_backup") from None
