"""A roster on its own, from a spreadsheet or from JSON."""

from matcher_lambda.formats.documents.assembly import attributes_of
from matcher_lambda.formats.documents.column_types import MembershipType, type_column
from matcher_lambda.formats.documents.json_document import Document, item_path, read_document
from matcher_lambda.formats.documents.market_checks import repeated
from matcher_lambda.formats.documents.market_document import CandidateDocument
from matcher_lambda.formats.documents.read_as import AS_FOUND, ReadAs
from matcher_lambda.formats.documents.reading import Reading
from matcher_lambda.formats.documents.roster_checks import check_roster
from matcher_lambda.formats.documents.roster_row import CONTACT_LENGTH, with_contacts
from matcher_lambda.formats.input.files import File
from matcher_lambda.formats.input.problems import Place, error, raise_errors, warning
from matcher_lambda.formats.input.vocabulary import is_contact, is_private
from matcher_lambda.formats.sheets.cells.opening import open_sheets
from matcher_lambda.formats.sheets.readers.roster import RosterSetting, read_roster_sheets

RosterReading = Reading[tuple[CandidateDocument, ...]]


class RosterDocument(Document):
    candidates: tuple[CandidateDocument, ...]


def read_roster(
    file: File, read_as: ReadAs = AS_FOUND, setting: RosterSetting | None = None
) -> RosterReading:
    """With no programs in the `setting`, choices are read as they are typed."""
    setting = setting or RosterSetting()
    if not file.is_json:
        return read_roster_sheets(open_sheets(file), read_as, setting)
    candidates = read_document(file, RosterDocument).candidates
    twice = repeated(candidate.id for candidate in candidates)
    raise_errors([error("duplicate_id", file.place.at("candidates"), id=id_) for id_ in twice])
    return _for_season(file, candidates, setting) if setting.is_for_season else Reading(candidates)


def _for_season(
    file: File, candidates: tuple[CandidateDocument, ...], setting: RosterSetting
) -> RosterReading:
    def place_of(index: int, _detail: str) -> Place:
        return file.place.at(item_path("candidates", index, candidates[index].id))

    private = [name for name in attributes_of(candidates) if is_private(name)]
    warnings = [
        warning(
            "column_contact" if is_contact(name) else "column_private", file.place, heading=name
        )
        for name in private
    ]
    if any(candidate.ranking for candidate in candidates):
        warnings.append(warning("choices_ignored", file.place))
    shown = [
        candidate.copy_with(
            attributes={k: v for k, v in candidate.attributes.items() if k not in private}
        )
        for candidate in candidates
    ]
    checked = check_roster(shown, place_of, setting.rules)
    headings, rows = list(filter(is_contact, private)), []
    for index, row in enumerate(checked.value):
        given = candidates[index].attributes
        texts = {name: text for name in headings if isinstance(text := given.get(name), str)}
        long = [name for name, text in texts.items() if len(text) > CONTACT_LENGTH]
        warnings += [
            warning("contact_too_long", place_of(index, name), heading=name, limit=CONTACT_LENGTH)
            for name in long
        ]
        rows.append(with_contacts(row, {k: v for k, v in texts.items() if v and k not in long}))
    return Reading(tuple(rows), [*warnings, *checked.warnings])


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
