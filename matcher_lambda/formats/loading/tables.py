"""A market of tables: programs, candidates, choices, ranks and quotas."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, TypeVar, get_args

from pydantic import TypeAdapter

from matcher_lambda.formats.documents.account import (
    Account,
    SpreadsheetError,
    joined,
    raise_with_account,
)
from matcher_lambda.formats.documents.assembly import assemble_market, typed_values
from matcher_lambda.formats.documents.market_document import (
    CandidateDocument,
    MarketDocument,
    Membership,
    PopulationDocument,
    Priority,
    ProgramDocument,
    StepDocument,
)
from matcher_lambda.formats.documents.priority_checks import PlaceOf, check_rules
from matcher_lambda.formats.documents.program_names import ProgramNames, Programs
from matcher_lambda.formats.documents.reading import Reading
from matcher_lambda.formats.documents.roster_row import extras_of
from matcher_lambda.formats.documents.value_checks import check_values
from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.ids import RosterIds
from matcher_lambda.formats.input.nearest import Names
from matcher_lambda.formats.input.problems import (
    NOWHERE,
    InputError,
    Problem,
    error,
    warning,
)
from matcher_lambda.formats.input.vocabulary import attribute_named
from matcher_lambda.formats.loading.roster_file import RosterReading, value_attributes
from matcher_lambda.formats.loading.table_files import TableName, Tables
from matcher_lambda.formats.sheets.cells.sheet import Sheet
from matcher_lambda.formats.sheets.readers.choices_table import read_choices
from matcher_lambda.formats.sheets.readers.filling import Filling, with_genders_joined
from matcher_lambda.formats.sheets.readers.program_list import ProgramRow, read_program_list
from matcher_lambda.formats.sheets.readers.quotas_table import Quotas
from matcher_lambda.formats.sheets.readers.ranks_table import Ranked, Ranks
from matcher_lambda.formats.sheets.readers.roster import attributes_in, read_placed_roster
from matcher_lambda.formats.sheets.readers.roster_columns import RosterSetting
from matcher_lambda.formats.sheets.tables.used_cells import AccountBuilder

T = TypeVar("T")

_CANDIDATES = TypeAdapter(list[CandidateDocument])


@dataclass(frozen=True)
class TableMarket:
    """`listed` has the programs' details. With `is_by_lottery`, no table says whom they prefer."""

    market: MarketDocument
    listed: Sequence[ProgramRow]
    roster: RosterReading | None
    is_by_lottery: bool


@dataclass(frozen=True)
class Destination:
    """A season that the tables go into. They may rely on its `people`, and on all their columns."""

    setting: RosterSetting
    people: Sequence[CandidateDocument]


def read_tables(tables: Tables, into: Destination | None = None) -> Reading[TableMarket]:
    """All problems come at once, if the programs can be read."""
    return _Reader(tables, into or Destination(RosterSetting(), ())).read()


class _Reader:
    def __init__(self, tables: Tables, into: Destination):
        self._sources, self._place = tables.sources, tables.place
        self._setting, self._others, self._known = into.setting, into.people, into.setting.programs
        self._is_by_lottery = False
        self._problems, self._rest = list(tables.problems), tables.rest
        self._accounts: dict[TableName, Account] = {}
        self._builders: dict[TableName, AccountBuilder] = {}
        self._place_of: PlaceOf = lambda _index, _attribute: NOWHERE
        self._attributes = (*into.setting.attributes, *into.setting.private_columns)

    def read(self) -> Reading[TableMarket]:
        self._stop_if_wrong()
        if "programs" not in self._sources:
            self._problems.append(error("table_of_programs_missing", self._place))
        elif self._sources.keys().isdisjoint(("candidates", "choices")) and not self._others:
            self._problems.append(error("table_of_people_missing", self._place))
        self._stop_if_wrong()
        listed = (
            self._taken(
                "programs",
                lambda: read_program_list(*self._sources["programs"], self._known, is_market=True),
            )
            or []
        )
        self._stop_if_wrong()
        names = {row.id: [*row.names, *(self._known or {}).get(row.id, ())] for row in listed}
        if not names:
            self._problems.append(error("table_of_programs_missing", self._place))
        self._stop_if_wrong()
        programs, seats = Programs(names), {row.id: row.seats or 0 for row in listed}
        quotas = self._built("quotas", lambda account: Quotas(account, programs))
        declared = list(quotas.every_row) if quotas else []
        headings = {step.heading for row in listed for step in row.rule or ()}
        roster = self._roster(names, headings, {own.source or own.name for own in declared})
        candidates = self._with_choices(roster, programs)
        populations = list(dict.fromkeys(own.name for own in declared))
        ranks = self._built("ranks", lambda account: Ranks(account, programs, seats, populations))
        is_roster_read = roster is not None or "candidates" not in self._sources
        reports = list(self._reports(listed, quotas, ranks, roster)) if is_roster_read else []
        if ranks and (candidates is not None or self._others):
            ranks.warn_of_strangers(
                RosterIds(own.id for own in (*(candidates or ()), *self._others))
            )
        for name, account in self._builders.items():
            self._taken(name, partial(account.finish, None))
        self._stop_if_wrong()

        valued = value_attributes(roster) if roster else ()
        whole = list(map(_whole, candidates or ())) if roster else candidates or []
        assembled = assemble_market(whole, reports, valued, names)
        market = assembled.value
        # The table of ranks has told of those, with their rows.
        self._problems += (own for own in assembled.warnings if own.code != "unknown_candidate")
        self._problems += [*check_values(market), *check_rules(market, self._place_of)]
        self._problems += _about_orders(market, has_other_lists=bool(self._others))
        return Reading(
            TableMarket(market, listed, roster, self._is_by_lottery),
            self._problems,
            self._account(),
        )

    def _account(self) -> Account:
        read = (self._accounts[name] for name in get_args(TableName) if name in self._accounts)
        return joined([*read, self._rest])

    def _stop_if_wrong(self) -> None:
        raise_with_account(self._problems, self._account())

    def _taken(self, name: TableName, read: Callable[[], Reading[T]]) -> T | None:
        """What was read, or None if it has errors. Its problems and its account are kept."""
        try:
            reading = read()
        except InputError as failure:
            self._note(name, failure)
            return None
        self._problems += reading.warnings
        self._accounts[name] = reading.account or Account()
        return reading.value

    def _note(self, name: TableName, failure: InputError) -> None:
        self._problems += failure.problems
        if isinstance(failure, SpreadsheetError):
            self._accounts[name] = failure.account

    def _built(self, name: TableName, read: Callable[[AccountBuilder], T]) -> T | None:
        """For a table whose account stays open, since the other tables give it its meaning."""
        source = self._sources.get(name)
        if source is None or not any(sheet.rows for sheet in source.sheets):
            return None
        account = AccountBuilder(*source)
        try:
            table = read(account)
        except InputError as failure:
            self._note(name, failure)
            return None
        self._builders[name] = account
        return table

    def _roster(
        self, names: ProgramNames, of_rules: Collection[str], of_quotas: Collection[str]
    ) -> RosterReading | None:
        """A column that a rule or a quota names is read, whatever else it looks like."""
        if (source := self._sources.get("candidates")) is None:
            return None

        def named(headings: Collection[str]) -> set[str]:
            return {own for one in headings if (own := attribute_named(one, self._attributes))}

        try:
            self._attributes += attributes_in(*source)
            setting = self._setting.of_market(names, named(of_rules), named(of_quotas))
            roster, self._place_of = read_placed_roster(*source, setting)
        except InputError as failure:
            self._note("candidates", failure)
            return None
        # Ids are all that a match needs.
        told = [own for own in roster.warnings if own.code != "nobody_named"]
        self._taken("candidates", lambda: replace(roster, warnings=told))
        return roster

    def _with_choices(
        self, roster: RosterReading | None, programs: Programs
    ) -> list[CandidateDocument] | None:
        """None if either table has errors."""
        people, source = list(roster.value) if roster else None, self._sources.get("choices")
        if source is None or not any(sheet.rows for sheet in source.sheets):
            return people
        ids = RosterIds(own.id for own in people) if people else None
        lists = self._taken("choices", lambda: read_choices(*source, programs, ids))
        if lists is None or (people is None and "candidates" in self._sources):
            return None
        if not people:
            return _CANDIDATES.validate_python(
                {"id": id_, "name": name, "ranking": ranking}
                for id_, (name, ranking) in lists.items()
            )
        for index, person in enumerate(people):
            if (own := lists.get(person.id)) is None:
                continue
            if person.ranking not in ((), own.ranking):
                self._problems.append(error("two_lists", self._place_of(index, "id"), id=person.id))
            people[index] = person.copy_with(ranking=own.ranking, name=person.name or own.name)
        return people

    def _reports(
        self,
        listed: Sequence[ProgramRow],
        quotas: Quotas | None,
        ranks: Ranks | None,
        roster: RosterReading | None,
    ) -> Iterator[ProgramDocument]:
        people, valued = (roster.value, value_attributes(roster)) if roster else ((), set())
        values = typed_values([_whole(own).attributes for own in (*people, *self._others)], valued)
        ranked = ranks.ranked if ranks else {}
        is_by_lottery = not any(own.people for own in ranked.values()) and all(
            row.rule is None for row in listed
        )
        if is_by_lottery:
            self._is_by_lottery = True
        if is_by_lottery and (ranks or "ranks" not in self._accounts):  # not if they were refused
            self._problems.append(warning("all_by_lottery"))
        self._problems += self._about_ones(listed, people, values)
        populations, memberships = self._populations(listed, quotas, ranks)
        for row in listed:
            own = {population.name for population in populations[row.id]}
            named, numbers = ranked.get(row.id, Ranked())
            entries: list[Any] = [
                {"candidate": id_, "rank": rank}
                for (id_, _), rank in zip(named, numbers, strict=True)
            ]
            for entry, (_, at) in zip(entries, named, strict=True) if own else ():
                said = memberships[at.table.sheet, at.number]
                entry["populations"] = {name: said[name] for name in said if name in own}
            institution = row.texts.get("institution")
            yield ProgramDocument(
                id=row.id,
                name=next(iter(row.names), None),
                institution=next(iter(institution.values()))
                if isinstance(institution, dict)
                else institution,
                capacity=row.seats or 0,
                populations=populations[row.id],
                ranking=tuple(entries),
                priority=() if is_by_lottery else self._rule(row, values),
            )

    def _about_ones(
        self,
        listed: Sequence[ProgramRow],
        people: Sequence[CandidateDocument],
        values: Mapping[str, Collection[Membership]],
    ) -> Iterator[Problem]:
        """Where a program's id is 1, a column of ones may name it, though it looks like a yes."""
        if all(row.id != "1" for row in listed):
            return
        steps = ((step, row) for row in reversed(listed) for step in row.rule or ())
        unmarked = {step.heading: row.rule_place for step, row in steps if not step.first}
        for heading, place in unmarked.items():
            name = attribute_named(heading, self._attributes) or ""
            cells = (_whole(own).attributes.get(name) for own in people)
            if True in values.get(name, ()) and "1" in cells:
                yield warning("rule_one_is_yes", place, attribute=heading)

    def _populations(
        self, listed: Sequence[ProgramRow], quotas: Quotas | None, ranks: Ranks | None
    ) -> tuple[
        Mapping[str, tuple[PopulationDocument, ...]],
        Mapping[tuple[Sheet, int], Mapping[str, Membership]],
    ]:
        """Each program's, and what each row of the ranks says of them."""
        if quotas is None:
            return dict.fromkeys((row.id for row in listed), ()), {}
        rows, tables = (ranks.rows, ranks.tables) if ranks else ([], [])
        account = self._builders["quotas"]
        filling, populations = Filling(rows, tables, self._attributes, account), {}
        headings = [column.label for table in tables for column in table.columns if column.sample]
        for row in listed:
            declared = with_genders_joined(quotas.of(row.id), lambda: headings, self._attributes)
            account.problems += (
                far for own in declared for far in own.far_above(row.seats or 0) if row.seats
            )
            filled = tuple(filter(None, map(filling.fill, declared)))
            if len(filled) > limits.POPULATIONS:
                place = declared[-1].place
                account.problems.append(
                    error("too_many_populations", place, limit=limits.POPULATIONS)
                )
            populations[row.id] = filled[: limits.POPULATIONS]
        pairs = zip(rows, filling.memberships, strict=True)
        return populations, {(row.table.sheet, row.number): own for row, own in pairs}

    def _rule(
        self, row: ProgramRow, values: Mapping[str, Collection[Membership]]
    ) -> Priority | None:
        if row.rule is None:
            return None
        steps = []
        for heading, first in row.rule:
            if (attribute := attribute_named(heading, self._attributes)) is None:
                nearest = Names(self._attributes).nearest(heading) or ""
                self._problems.append(
                    error("rule_column_unknown", row.rule_place, attribute=heading, nearest=nearest)
                )
                continue
            is_answer = any(isinstance(value, bool) for value in values.get(attribute, ()))
            steps.append(
                StepDocument(attribute=attribute, first=first or ("yes" if is_answer else "named"))
            )
        return tuple(steps)


def _whole(row: CandidateDocument) -> CandidateDocument:
    """With the columns that a season keeps to its council, which a rule may read."""
    private = extras_of(row).private
    return row.with_attributes(private) if private else row


def _about_orders(market: MarketDocument, *, has_other_lists: bool) -> Iterator[Problem]:
    listed = {id_ for candidate in market.candidates for id_ in candidate.ranking}
    if not (listed or has_other_lists):
        yield warning("nobody_has_a_list")
    for program in market.programs:
        is_open = program.capacity and (program.id in listed if listed else has_other_lists)
        if is_open and program.priority is None and not program.ranking:
            yield warning("program_takes_nobody", value=program.name or program.id)
