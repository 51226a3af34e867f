"""Decide what each column of a table holds, in the same way for every kind of file.

The user's word counts first, then a standard heading, then a heading's words, then the cells.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from enum import IntEnum

from matcher_lambda.formats.documents.column_types import is_nothing
from matcher_lambda.formats.documents.read_as import (
    MEMBERSHIP_TYPES,
    UNUSED,
    ColumnType,
    Meaning,
    ReadAs,
)
from matcher_lambda.formats.input import ids
from matcher_lambda.formats.input.problems import Problem, error, warning
from matcher_lambda.formats.input.vocabulary import (
    attribute_key,
    heading_of,
    label_key,
    look_up,
    mentions,
    says_only,
)
from matcher_lambda.formats.sheets.tables.headings import (
    hinted_meaning,
    is_question,
    stated_meaning,
)
from matcher_lambda.formats.sheets.tables.mapping import (
    has_key_of_genders,
    with_keys_applied,
    with_values_as_said,
)
from matcher_lambda.formats.sheets.tables.table import Cells, Column, Table

_MOST = 0.7
_TIME = re.compile(r"\d+[-/.]\d+[-/.]\d+|\d{5}\.\d+")
_NUMBER = re.compile(r"[\d.,]+%?")
_PHONE = re.compile(r"(\+?972|0)[-\s]?[2-9]\d?[-\s]?\d{3}[-\s]?\d{4}")
_NAME_PARTS: dict[str, ColumnType] = {"first": "first_name", "last": "last_name"}
_SIGNED_IN = ("Name", "Email", "שם", "דואר אלקטרוני", 'דוא"ל')


class Evidence(IntEnum):
    """How strong a guess is. If two columns could have one meaning, the stronger guess wins."""

    CELLS = 1
    HINT = 2
    WORDS = 3
    HEADING = 4
    USER = 5


@dataclass(frozen=True)
class Guess:
    """`fit` tells apart two guesses with equal evidence."""

    meaning: Meaning
    evidence: Evidence
    fit: float = 0


class FileKind:
    """What is particular to rosters, reports or lists of programs."""

    def our_own(self, table: Table, column: Column) -> Column | None:
        """The column as unused, if one of our exports has added it."""
        return None

    def guess(self, table: Table, column: Column) -> Guess | None:
        return None

    def accept(self, meaning: Meaning, column: Column) -> Meaning | None:
        """Complete the meaning that the user chose. None if this kind of file cannot have it."""
        return None

    def otherwise(self, table: Table, column: Column) -> Column:
        """Decide about a column that has a heading, but no guess that won."""
        return column.unused("unknown")

    def settle(self, table: Table) -> Table:
        """Make the decisions that must wait until every column has its meaning."""
        return table

    def is_whole(self, table: Table) -> bool:
        """Whether the table has the columns that this kind of file needs."""
        return table.column("id") is not None


def share(column: Column, fits: Callable[[str], object]) -> float:
    """The share of the column's first cells that fit, not counting fillers such as "N/A"."""
    texts = [text for text in column.sample if not is_nothing(text)]
    return sum(bool(fits(text)) for text in texts) / len(texts) if texts else 0


def mostly(column: Column, fits: Callable[[str], object]) -> bool:
    return share(column, fits) >= _MOST


def holds_israeli_ids(column: Column) -> bool:
    return mostly(column, lambda t: len(t) > 7 and ids.is_israeli_id(ids.without_separators(t)))


def holds_addresses(column: Column) -> bool:
    return mostly(column, lambda text: "@" in text[1:])


def holds_contacts(column: Column) -> bool:
    return holds_addresses(column) or mostly(column, _PHONE.fullmatch)


def guess_by_person(table: Table, column: Column) -> Guess | None:
    """Guess whether a column says who the row is about, or is another standard column."""
    label = column.label
    if stated := stated_meaning(label):
        return Guess(stated, Evidence.HEADING)
    if has_key_of_genders(label) and not mentions("somebody_else", label):
        return Guess(Meaning("attribute", "gender"), Evidence.WORDS)
    labels = [label_key(other.label) for other in table.columns]
    if label_key(label) in _NAME_PARTS and _NAME_PARTS.keys() <= set(labels):
        return Guess(Meaning(_NAME_PARTS[label_key(label)]), Evidence.HEADING)
    hinted = hinted_meaning(label)
    cells_agree = {
        "id": holds_israeli_ids(column),
        "email": holds_addresses(column),
        "rank": mostly(column, _NUMBER.fullmatch),
    }
    if hinted and hinted.type not in cells_agree:
        return Guess(hinted, Evidence.WORDS)
    if hinted and says_only(hinted.type, label):
        return Guess(hinted, Evidence.WORDS)
    if hinted and cells_agree[hinted.type]:
        return Guess(hinted, Evidence.HINT, mentions(hinted.type, label))
    is_own = table.heading_rows and label and not mentions("somebody_else", label)
    is_distinct = len(set(column.sample)) >= _MOST * len(column.sample) > 1
    if is_own and is_distinct and (cells_agree["id"] or cells_agree["email"]):
        return Guess(Meaning("id" if cells_agree["id"] else "email"), Evidence.CELLS)
    return None


def understand(table: Table, kind: FileKind, read_as: ReadAs) -> Table:
    """The table with a meaning, or a reason to be unused, for every column."""
    settled: dict[int, Column] = {}
    guesses: dict[int, Guess] = {}
    table = with_values_as_said(table, read_as)
    said = reversed(read_as.columns.items())
    meanings = {column.number: m for key, m in said for column in table.columns_named(key)}
    for column in table.columns:
        if (chosen := meanings.get(column.number)) is not None:
            settled[column.number] = _as_chosen(table, column, Meaning.parse(chosen), kind)
            guesses[column.number] = Guess(settled[column.number].meaning, Evidence.USER)
        elif unusable := _unusable(table, column) or kind.our_own(table, column):
            settled[column.number] = unusable
    table = table.with_columns(settled.values())
    for column in table.columns:
        if column.number not in settled and (guess := kind.guess(table, column)):
            guesses[column.number] = guess
    settled |= _without_counter(table, guesses)
    settled |= {column.number: column for column in _winners(table, guesses, settled)}
    for column in table.columns:
        if column.number not in settled:
            is_count = look_up("form", column.label) == "counter" and is_counter(table, column)
            own = column.unused("counter") if is_count else kind.otherwise(table, column)
            settled[column.number] = own
    return with_keys_applied(_refusing_twins(kind.settle(table.with_columns(settled.values()))))


def _as_chosen(table: Table, column: Column, meaning: Meaning, kind: FileKind) -> Column:
    if meaning == UNUSED:
        return column.unused("by_choice")
    if accepted := kind.accept(meaning, column):
        return column.used_as(accepted)
    refusal = error("meaning_not_here", table.place_of(column), value=str(meaning))
    return column.unused("by_choice", refusal)


def _unusable(table: Table, column: Column) -> Column | None:
    """The column marked as unused, if it has no readable heading or a form added it itself."""
    if not column.sample and not column.label:
        return column.unused("empty")
    if column.heading and column.heading.kind in ("error", "formula", "lost"):
        refusal = error("heading_unreadable", table.place_of(column), value=column.heading.text)
        return column.unused("no_heading", refusal) if column.sample else column.unused("empty")
    if not column.label:
        is_count = column is table.columns[0] and is_counter(table, column)
        return column.unused("counter") if is_count else _without_heading(table, column)
    own = look_up("form", column.label)
    if own == "time" and mostly(column, _TIME.match):
        return column.unused("form_time")
    is_unsigned = mostly(column, lambda text: look_up("form", text) == "unsigned")
    if own == "other" or (is_unsigned and heading_of(column.label) != "id"):
        return column.unused("form_detail")
    return None


def _without_heading(table: Table, column: Column) -> Column:
    row = next(number for number, cells in table.rows.items() if column.number in cells)
    place, text = table.sheet.place_of(row, column.number), column.sample[0]
    last = max((other.number for other in table.columns if other.label), default=None)
    # In CSV, one cell too many means that a separator inside a value shifted the row.
    if table.sheet.is_csv and last and column.number == last + 1 and len(table.rows[row]) > 1:
        return column.unused("no_heading", error("csv_row_too_long", place, value=text))
    return column.unused("no_heading", warning("cell_without_heading", place, value=text))


def is_counter(table: Table, column: Column) -> bool:
    """Whether the column only numbers the rows. A form's count skips deleted answers."""
    texts, most = column.sample, 3 * len(table.rows) + 200
    numbers = {int(text) for text in texts if ids.is_numeric(text) and len(text) < 7}
    return bool(numbers) and len(numbers) >= 0.9 * len(texts) and max(numbers) <= most


def _without_counter(table: Table, guesses: dict[int, Guess]) -> dict[int, Column]:
    """Decide whether a column headed ID holds ids, or only counts the rows.

    Microsoft Forms calls its count of answers ID, but a list may also use such numbers as ids.
    """
    rivals = [c for c in table.columns if (g := guesses.get(c.number)) and g.meaning.type == "id"]
    counters = [c for c in rivals if is_counter(table, c)]
    if len(counters) != 1 or any(guesses[c.number].evidence == Evidence.USER for c in rivals):
        return {}
    [counter], others = counters, [c for c in rivals if c not in counters and c.sample]
    is_asked = any(is_question(c.label) or stated_meaning(c.label) for c in others)
    if others and (table.time_column or is_asked):
        del guesses[counter.number]
        return {counter.number: counter.unused("counter")}
    if others or table.time_column:
        other = {"nearest": others[0].label} if others else {}
        doubt = warning("id_is_counter", table.place_of(counter), heading=counter.label, **other)
        guesses[counter.number] = Guess(Meaning("id"), Evidence.USER)
        return {counter.number: counter.used_as(Meaning("id"), doubt)}
    return {}


def _subject(meaning: Meaning) -> Meaning:
    is_membership = meaning.type in MEMBERSHIP_TYPES
    return Meaning("attribute", attribute_key(meaning.detail)) if is_membership else meaning


def _winners(
    table: Table, guesses: dict[int, Guess], settled: dict[int, Column]
) -> Iterator[Column]:
    rivals: dict[Meaning, list[Column]] = {}
    for column in table.columns:
        if column.number in guesses:
            rivals.setdefault(_subject(guesses[column.number].meaning), []).append(column)

    def strength(column: Column) -> tuple[bool, bool, bool, Evidence, float]:
        guess = guesses[column.number]
        # A form's own Name and Email, which come first, are of whoever was signed in.
        is_signed_in = table.time_column and column.label in _SIGNED_IN and column.number < 6
        is_user = guess.evidence == Evidence.USER
        return is_user, bool(column.sample), not is_signed_in, guess.evidence, guess.fit

    for alike in rivals.values():
        best = max(alike, key=strength)
        for column in alike:
            guess = guesses[column.number]
            if column.number in settled:
                continue
            if column is best:
                yield column.used_as(guess.meaning, *_if_guessed(table, column, guess))
            elif loser := _loser(table, column, guess, best, strength(column) == strength(best)):
                yield loser


def _if_guessed(table: Table, column: Column, guess: Guess) -> Sequence[Problem]:
    # Reading the scores has a warning of its own.
    if guess.evidence >= Evidence.WORDS or not column.sample or says_only("score", column.label):
        return ()
    type_ = "attribute" if guess.meaning.type in MEMBERSHIP_TYPES else guess.meaning.type
    place, detail = table.place_of(column), guess.meaning.detail
    return [warning(f"guessed_{type_}", place, heading=column.label, detail=detail)]


def _loser(table: Table, column: Column, guess: Guess, best: Column, is_tie: bool) -> Column | None:
    """Decide about a column that lost its meaning to `best`.

    None means that it is read like a column with an unknown heading.
    """
    if not column.sample:
        return column.unused("empty")
    if all(_text(cells, column) == _text(cells, best) for cells in table.rows.values()):
        return column.unused("copy")
    if is_tie and (guess.evidence == Evidence.HEADING or guess.meaning.type in ("id", "rank")):
        return column.used_as(guess.meaning)  # and so it is refused
    if guess.evidence == Evidence.HEADING:
        return column.unused("replaced")
    return None


def _text(cells: Cells, column: Column) -> str | None:
    return cells[column.number].text if column.number in cells else None


def _refusing_twins(table: Table) -> Table:
    seen: set[Meaning] = set()
    twins = []
    for column in table.columns:
        if column.meaning != UNUSED and _subject(column.meaning) in seen:
            refusal = error("heading_twice", table.place_of(column), heading=column.name)
            twins.append(column.used_as(column.meaning, refusal))
        seen.add(_subject(column.meaning))
    return table.with_columns(twins)
