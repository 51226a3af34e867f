"""What fills each declared population: a column beside the ranks, or the roster."""

from collections.abc import Callable, Collection, Sequence

from matcher_lambda.formats.documents.column_types import MembershipType, is_dash
from matcher_lambda.formats.documents.market_document import (
    Membership,
    PopulationDocument,
)
from matcher_lambda.formats.documents.spellings import value_key
from matcher_lambda.formats.input.nearest import Names
from matcher_lambda.formats.input.problems import error, warning
from matcher_lambda.formats.input.vocabulary import (
    attribute_key,
    attribute_label,
    attribute_named,
    label_key,
    look_up,
    mark_of,
)
from matcher_lambda.formats.sheets.readers.populations_sheet import (
    Declared,
)
from matcher_lambda.formats.sheets.tables.memberships import membership_columns, read_memberships
from matcher_lambda.formats.sheets.tables.row import Row
from matcher_lambda.formats.sheets.tables.table import Column, Table
from matcher_lambda.formats.sheets.tables.used_cells import AccountBuilder

_STATED_TYPES: dict[str, MembershipType] = {"binary": "yes_no", "values": "values"}


def with_genders_joined(
    declared: Sequence[Declared],
    headings_beside: Callable[[], Sequence[str]],
    attributes: Collection[str],
) -> list[Declared]:
    """ "Boys" and "Girls", with no column of their own, are two values of the population Gender."""
    genders = [
        population
        for population in declared
        if len(population.name) > 1 and look_up("genders", population.name)
    ]
    headings = headings_beside() if genders else []
    if not attribute_named("gender", [*attributes, *headings]):
        return list(declared)
    joined = {attribute_key(population.name): population for population in declared}
    for gender in genders:
        value = look_up("genders", gender.name) or ""
        is_filled = gender.source or attribute_named(gender.name, [*attributes, *headings])
        name = attribute_label("gender", "en" if gender.name.isascii() else "he")
        whole = joined.get("gender", Declared(name, gender.place))
        is_taken = value in (value_key("gender", other) for other in whole.bounds if other)
        if not (is_filled or is_taken) and gender.bounds.keys() == {None}:
            whole.bounds[value], whole.places[value] = gender.bounds[None], gender.places[None]
            whole.rows += gender.rows
            joined["gender"] = whole
            del joined[label_key(gender.name)]
    return list(joined.values())


class Filling:
    """Decides what kind each population is, and notes in `memberships` who is in it."""

    def __init__(
        self,
        rows: Sequence[Row],
        tables: Sequence[Table],
        attributes: Collection[str],
        account: AccountBuilder,
    ):
        self._rows, self._attributes, self._account = rows, attributes, account
        self._columns = membership_columns(tables)
        self._spare = [c.label for t in tables for c in t.columns if c.reason == "not_a_population"]
        self.memberships: list[dict[str, Membership]] = [{} for _ in rows]
        self._types: dict[str, MembershipType | None] = {}

    def fill(self, declared: Declared) -> PopulationDocument | None:
        name, source, problems = declared.name, declared.source, self._account.problems
        problems += declared.contradictions()
        stated = _STATED_TYPES.get(mark_of(source or "") or "")
        attribute = None if stated else attribute_named(source or name, self._attributes)
        columns = self._columns.get(name, {})
        if source and not stated and attribute is None:
            nearest = Names(self._attributes).nearest(source) or ""
            problems.append(error("unknown_source", declared.place, value=source, nearest=nearest))
            return None
        if not columns and attribute is None:
            self._unfilled(declared)
            return None
        if name not in self._types:  # in a market of tables, many programs declare it
            self._types[name] = self._read(name, columns, stated or ("values" if source else None))
            if self._types[name] == "yes_no" and attribute is None:
                self._keep_only_members(name)
        if self._types[name] == "yes_no" and attribute is None and declared.bounds.keys() - {None}:
            problems.append(error("value_of_binary", declared.place, population=name))
        return declared.to_document(attribute)

    def _unfilled(self, declared: Declared) -> None:
        name, place = declared.name, declared.place
        if declared.has_bounds:
            nearest = Names([*self._spare, *self._attributes]).nearest(name) or ""
            refusal = error("population_without_column", place, population=name, nearest=nearest)
            self._account.problems.append(refusal)
        else:
            self._account.problems.append(warning("note_skipped", place, value=name))
            for row in declared.rows:
                row.leave_out("note")

    def _read(
        self, name: str, columns: dict[Table, Column], stated: MembershipType | None
    ) -> MembershipType | None:
        read = read_memberships(self._rows, columns, stated)
        says = dict(read.typed.says)
        if stated == read.typed.type == "values":
            # "Filled from" is how a download keeps a value such as "0" or "N/A" exactly.
            says |= {
                text: text for text, said in says.items() if said is None and not is_dash(text)
            }
        for own, text in zip(self.memberships, read.texts, strict=True):
            if text and says.get(text) is not None:
                own[name] = says[text]
        return read.typed.type

    def _keep_only_members(self, name: str) -> None:
        """Drop each "no". It matters only where it overrides the roster's answer."""
        for own in self.memberships:
            if own.get(name) is False:
                del own[name]
