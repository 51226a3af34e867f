"""Whether a backup's objects make a season that works. What is restored is trusted afterwards."""

import re
from collections.abc import Iterator, Mapping
from typing import get_args

from pydantic import BaseModel

from matcher_lambda.season.records.stored_kinds import kind_of
from matcher_lambda.season.state.audit_entry import AuditEntry
from matcher_lambda.season.state.deployment import handle_under
from matcher_lambda.season.state.season_record import SeasonRecord
from matcher_lambda.season.state.settings import is_time_zone
from matcher_lambda.season.storage.keys import MadePart, Party, SeasonKeys
from matcher_lambda.season.storage.refusals import CorruptObjectError, RefusalError
from matcher_lambda.season.storage.store import Blob, D, parse_stored
from matcher_lambda.season.submissions.revisions import Manifest
from matcher_lambda.wording import area

_LONGEST_KEY = 1024


def checked_record(keys: SeasonKeys, objects: Mapping[str, bytes]) -> SeasonRecord:
    """The season's record, once every object has been read as what its key says it is."""
    if not {keys.record, keys.lottery} <= objects.keys():
        raise RefusalError("not_a_backup")
    record = _parsed(keys.record, objects, SeasonRecord)
    if record.id != keys.season:
        raise RefusalError("not_a_backup")
    if not _is_consistent(record):
        raise RefusalError("backup_damaged", key=keys.record)
    for key in objects:
        if len(key) > _LONGEST_KEY:
            raise RefusalError("not_a_backup")
        if kind := kind_of(keys, key):
            _parsed(key, objects, kind.model)
    for key in _relied_on(record, keys, objects):
        if key not in objects:
            raise RefusalError("backup_incomplete", key=key)
    return record


def _parsed(key: str, objects: Mapping[str, bytes], model: type[D]) -> D:
    try:
        document = parse_stored(key, Blob(objects[key], ""), model)
    except CorruptObjectError as failure:
        is_newer = failure.problems[0].code == "object_newer"
        raise RefusalError("object_newer" if is_newer else "backup_damaged", key=key) from None
    if not _has_words(document):
        raise RefusalError("backup_damaged", key=key)
    return document


def _has_words(document: BaseModel) -> bool:
    """Whether the catalogue has a message for the document's log entry, warnings and faults.

    These are stored as keys of the catalogue, which pages look up.
    """
    entry = document.last_act if isinstance(document, SeasonRecord) else document
    try:
        for problem in (*getattr(document, "warnings", ()), *getattr(document, "faults", ())):
            problem.describe()
    except (KeyError, ValueError, OSError):
        return False
    return not isinstance(entry, AuditEntry) or entry.what in area("act")


def _is_consistent(record: SeasonRecord) -> bool:
    programs = [listing.id for listing in record.programs]
    covered = [id_ for staff in record.staff for id_ in staff.programs]
    return bool(
        re.fullmatch(r"([0-9a-f]{2})+", record.key)
        and is_time_zone(record.settings.time_zone)
        and sorted(programs) == sorted(covered) == sorted(set(programs))
        and record.intake > 0
        and (record.release or not record.rounds)
        and (record.release is None or re.fullmatch(r"official-[0-9]{1,9}", record.release.run))
    )


def _relied_on(
    record: SeasonRecord, keys: SeasonKeys, objects: Mapping[str, bytes]
) -> Iterator[str]:
    """The keys that the backup must hold.

    Objects that a job may have been writing or erasing during the backup are not required.
    """
    parts: tuple[MadePart, ...] = get_args(MadePart)
    if record.release:
        yield from (keys.run_part(record.release.run, part) for part in parts if part != "held")
    for run in filter(None, (released.run for released in record.rounds)):
        yield from (keys.run_part(run, p) for p in parts if p not in ("summary", "seating"))
    handles = {handle_under(record.secret, "program", listing.id) for listing in record.programs}
    if (key := keys.manifest(record.intake)) in objects:
        for handle, (intake, revision) in _parsed(key, objects, Manifest).versions.items():
            if handle in handles:
                yield keys.submission(intake, Party("program", handle), revision)
