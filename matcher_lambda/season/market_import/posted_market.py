"""Read a market that the council has posted, in one way for its review and for loading it."""

from collections import ChainMap
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from matcher_lambda.formats.documents.account import raise_with_account
from matcher_lambda.formats.documents.assembly import attributes_of
from matcher_lambda.formats.documents.json_document import parse_json, to_json
from matcher_lambda.formats.documents.market_document import (
    CandidateDocument,
    MarketDocument,
    ProgramDocument,
)
from matcher_lambda.formats.documents.priority import columns_in_rules
from matcher_lambda.formats.documents.read_as import ReadAs
from matcher_lambda.formats.documents.reading import Reading
from matcher_lambda.formats.documents.roster_row import headings_of
from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.files import File
from matcher_lambda.formats.input.problems import Place, Problem, warning
from matcher_lambda.formats.input.vocabulary import attribute_named
from matcher_lambda.formats.loading.bundle import is_bundle, unpacked
from matcher_lambda.formats.loading.market_file import read_market_document
from matcher_lambda.formats.loading.roster_file import RosterDocument, RosterReading, read_roster
from matcher_lambda.formats.loading.table_files import tables_in_files
from matcher_lambda.formats.loading.tables import Destination, TableMarket, read_tables
from matcher_lambda.formats.sheets.readers.program_list import ProgramRow
from matcher_lambda.formats.sheets.readers.roster_columns import RosterSetting
from matcher_lambda.season.enrolment.posted_roster import for_season, setting_of
from matcher_lambda.season.parties.programs import ProgramEntry
from matcher_lambda.season.parties.roster import people_of
from matcher_lambda.season.setup.program_import import ProgramImport, programs_after
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.refusals import ConflictError
from matcher_lambda.season.submissions.reports import broken_promises, in_usual_form
from matcher_lambda.season.submissions.revisions import (
    PromisedReport,
    ReportSubmission,
    all_reports,
)

# The market alone lacks what these speak of, but the season may have it.
_ABOUT_COLUMNS = ("rule_without_column", "unknown_attribute")


@dataclass(frozen=True)
class PostedMarket:
    """`reports` are by program, and `lists` by the ids of the `roster`. No list is empty."""

    programs: ProgramImport
    roster: RosterReading
    reports: Mapping[str, PromisedReport]
    lists: Mapping[str, tuple[str, ...]]


def require_loadable(season: Season) -> None:
    if season.record.rounds or season.is_exact:
        raise ConflictError("market_too_late")
    season.record.require_unsealed()


def read_posted_market(season: Season, file: File, read_as: ReadAs) -> Reading[PostedMarket]:
    require_loadable(season)
    setting = setting_of(season, read_as.by_default("private"))
    reading = _read(season, file, read_as, setting)
    found = reading.value
    # The tables' own warnings include those about their roster.
    plain = (
        replace(found.roster, warnings=())
        if found.roster
        else _roster_of(found.market, setting, file)
    )
    roster, programs = for_season(season, plain, file), programs_after(season, found.listed)
    had = (*season.attributes, *season.record.private_columns)
    problems = [
        own
        for own in (*reading.warnings, *roster.warnings, *programs.warnings)
        if not (own.code in _ABOUT_COLUMNS and own.values.get("attribute") in had)
    ]
    reports = dict(_reports(season, found, programs.value.entries, roster.value, problems))
    kept = {own.values["value"] for own in problems if own.code == "report_kept"}
    problems = [
        p for p in problems if not (p.code == "program_takes_nobody" and p.values["value"] in kept)
    ]
    raise_with_account(problems, reading.account)
    listed = {season.id_key(own.id): own.ranking for own in found.market.candidates if own.ranking}
    lists = {row.id: own for row in roster.value if (own := listed.get(season.id_key(row.id)))}
    return Reading(PostedMarket(programs.value, roster, reports, lists), problems, reading.account)


def _read(
    season: Season, file: File, read_as: ReadAs, setting: RosterSetting
) -> Reading[TableMarket]:
    data = parse_json(file) if file.is_json else None
    if file.is_json and not is_bundle(data):
        return _from_document(read_market_document(file))
    files = unpacked(data, file.place, limits.MARKET_FILES) if data else [(file, None)]
    records = people_of(season).values.values()
    people = [own.document.with_attributes(own.private) for own in records]
    return read_tables(tables_in_files(files, read_as, file.place), Destination(setting, people))


def _from_document(reading: Reading[MarketDocument]) -> Reading[TableMarket]:
    market = reading.value

    def row(own: ProgramDocument) -> ProgramRow:
        texts = {"name": own.name, "institution": own.institution}
        return ProgramRow(own.id, {n: t for n, t in texts.items() if t}, None, None, own.capacity)

    has_lottery = market.seed is not None or market.lottery is not None
    problems = [*reading.warnings, *([warning("lottery_not_loaded")] if has_lottery else [])]
    return Reading(TableMarket(market, list(map(row, market.programs)), None, False), problems)


def _roster_of(market: MarketDocument, setting: RosterSetting, file: File) -> RosterReading:
    """For a market that has no table of candidates. Programs see only what their quotas read."""
    of_quotas = {own.attribute for program in market.programs for own in program.populations}
    columns = set(attributes_of(market.candidates))
    own = setting.of_market({}, columns, columns & of_quotas)
    people = RosterDocument(candidates=tuple(one.with_ranking(()) for one in market.candidates))
    reading = read_roster(File(file.name, to_json(people)), setting=own)
    # A path would be into the document made here, and would keep like warnings from merging.
    told = (one for one in reading.warnings if one.code != "nobody_named")
    return replace(reading, warnings=[replace(one, place=file.place) for one in told])


def _reports(
    season: Season,
    found: TableMarket,
    entries: Sequence[ProgramEntry],
    rows: Sequence[CandidateDocument],
    problems: list[Problem],
) -> Iterator[tuple[str, PromisedReport]]:
    present, listings = all_reports(season), {entry.id: entry for entry in entries}
    shown = attributes_of(rows)
    private = [n for n in (*season.record.private_columns, *headings_of(rows)[1]) if n not in shown]
    columns = (*season.attributes, *private, *shown)
    names = {season.id_key(row.id): row.name for row in rows if row.name}
    for given in found.market.programs:
        previous = present[given.id].content if given.id in present else None
        if previous and _is_kept(present[given.id], given, found):
            problems.append(warning("report_kept", value=given.name or given.id))
            continue
        place, own = Place(given.id, program=given.name), _in_columns(given, columns)
        document, faults = in_usual_form(season, listings[given.id], own, private, place)
        faults += broken_promises(season, previous, document) if previous else ()
        problems += (replace(fault, place=place) for fault in faults)
        earlier = previous.names.items() if previous else ()
        known = ChainMap(names, {season.id_key(id_): name for id_, name in earlier})
        ids = (entry.candidate for entry in document.ranking)
        named = {id_: name for id_ in ids if (name := known.get(season.id_key(id_)))}
        promises = previous.promises if previous else ()
        yield given.id, PromisedReport(program=document, names=named, promises=promises)


def _is_kept(present: ReportSubmission, given: ProgramDocument, found: TableMarket) -> bool:
    """A market that says nothing of a program's order replaces only what such a market left."""
    is_silent = found.is_by_lottery or (given.priority is None and not given.ranking)
    report = present.content.program
    return is_silent and bool(report.ranking or report.priority or not present.receipt.by_council)


def _in_columns(program: ProgramDocument, columns: Collection[str]) -> ProgramDocument:
    """The season may spell a column's heading otherwise than this market does."""
    used = {own.attribute for own in program.populations if own.attribute}
    used |= columns_in_rules([program])
    return program.with_columns_renamed({own: attribute_named(own, columns) or own for own in used})
