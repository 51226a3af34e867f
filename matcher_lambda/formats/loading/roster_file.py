"""A roster on its own, from a spreadsheet or from JSON."""

from collections.abc import Sequence
from functools import partial

from matcher_lambda.formats.documents.assembly import attributes_of
from matcher_lambda.formats.documents.column_types import MembershipType, is_nothing, type_column
from matcher_lambda.formats.documents.extra_details import read_extras
from matcher_lambda.formats.documents.json_document import Document, item_path, read_document
from matcher_lambda.formats.documents.market_checks import repeated
from matcher_lambda.formats.documents.market_document import CandidateDocument
from matcher_lambda.formats.documents.people_checks import about_statuses, said_of
from matcher_lambda.formats.documents.read_as import AS_FOUND, Meaning, ReadAs
from matcher_lambda.formats.documents.reading import Reading
from matcher_lambda.formats.documents.roster_checks import check_roster
from matcher_lambda.formats.documents.roster_row import with_extras
from matcher_lambda.formats.input.files import File
from matcher_lambda.formats.input.problems import Place, error, raise_errors, warning
from matcher_lambda.formats.input.vocabulary import (
    attribute_key,
    is_contact,
    is_private,
    own_contact,
)
from matcher_lambda.formats.sheets.cells.opening import open_sheets
from matcher_lambda.formats.sheets.readers.roster import read_roster_sheets
from matcher_lambda.formats.sheets.readers.roster_columns import RosterSetting

RosterReading = Reading[tuple[CandidateDocument, ...]]


class RosterDocument(Document):
    candidates: tuple[CandidateDocument, ...]


def read_roster(
    file: File, read_as: ReadAs = AS_FOUND, setting: RosterSetting | None = None
) -> RosterReading:
    """With no programs in the `setting`, choices are read as they are typed."""
    setting = setting or RosterSetting()
    if not file.is_json:
        return read_roster_sheets(open_sheets(file, read_as.encoding), read_as, setting)
    candidates = read_document(file, RosterDocument).candidates
    twice = repeated(candidate.id for candidate in candidates)
    raise_errors([error("duplicate_id", file.place.at("candidates"), id=id_) for id_ in twice])
    return _for_season(file, candidates, setting) if setting.is_for_season else Reading(candidates)


def _for_season(
    file: File, candidates: tuple[CandidateDocument, ...], setting: RosterSetting
) -> RosterReading:
    def place_of(index: int, _detail: str) -> Place:
        return file.place.at(item_path("candidates", index, candidates[index].id))

    apart = _apart_from_attributes(attributes_of(candidates), setting)
    warnings = [warning("column_private", file.place, heading=n) for n in apart if not apart[n]]
    if any(candidate.ranking for candidate in candidates):
        warnings.append(warning("choices_ignored", file.place))
    shown = [
        candidate.copy_with(
            attributes={k: v for k, v in candidate.attributes.items() if k not in apart}
        )
        for candidate in candidates
    ]
    checked = check_roster(shown, place_of, setting.rules)

    def warn(index: int, meaning: Meaning, code: str, values: dict[str, str | int]) -> None:
        heading = meaning.detail
        warnings.append(warning(code, place_of(index, heading), heading=heading, **values))

    rows = []
    for index, (row, given) in enumerate(zip(checked.value, candidates, strict=True)):
        texts = {
            meaning: said.text
            for said in said_of(given, given.attributes)
            if (meaning := apart.get(said.heading)) and not is_nothing(said.text)
        }
        extras = read_extras(texts, setting.rules.phone_country, partial(warn, index))
        rows.append(with_extras(row, extras))
    statuses = about_statuses(said for own in candidates for said in said_of(own, own.attributes))
    return Reading(tuple(rows), [*warnings, *checked.warnings, *statuses])


def _apart_from_attributes(
    names: Sequence[str], setting: RosterSetting
) -> dict[str, Meaning | None]:
    """What each key that programs may not see is kept as, or None if it is not kept."""
    private = {attribute_key(name): name for name in setting.private_columns}
    apart: dict[str, Meaning | None] = {}
    for name in names:
        own, taken = own_contact(name), {meaning.type for meaning in apart.values() if meaning}
        if known := private.get(attribute_key(name)):
            apart[name] = Meaning("private", known)
        elif own and own not in taken:
            apart[name] = Meaning(own, name)
        elif is_private(name):
            apart[name] = Meaning("contact", name) if is_contact(name) else None
    return apart


def attributes_read_as(reading: RosterReading, type_: MembershipType) -> set[str]:
    columns = reading.account.columns() if reading.account else ()
    return {column.meaning.detail for column in columns if column.meaning.type == type_}


def value_attributes(reading: RosterReading) -> set[str]:
    """The attributes that look like yes and no, but that the user said to read as values."""

    def looks_binary(name: str) -> bool:
        texts = {
            t for candidate in reading.value if isinstance(t := candidate.attributes.get(name), str)
        }
        return type_column(texts).type == "yes_no"

    return set(filter(looks_binary, attributes_read_as(reading, "values")))
