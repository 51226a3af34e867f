"""A roster's choices: a column for each choice, a form's grid, or a list in one cell."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache

from matcher_lambda.formats.column_types import answer_kind, is_nothing
from matcher_lambda.formats.ids import is_numeric, without_zeros
from matcher_lambda.formats.nearest import Names
from matcher_lambda.formats.read_as import CHOICE_TYPES, Meaning
from matcher_lambda.formats.sheets.columns import Evidence, Guess, mostly, share
from matcher_lambda.formats.sheets.headings import hinted_meaning, ordinal_of, stated_meaning
from matcher_lambda.formats.sheets.row import Row
from matcher_lambda.formats.sheets.table import Column, Table
from matcher_lambda.formats.text import fold, words_of
from matcher_lambda.formats.vocabulary import mark_of, mentions

# Each program's names, by its id.
ProgramNames = Mapping[str, Sequence[str]]

_IN_GRID = re.compile(r"(.*?)\s*\[(.+)\]|(.+?)(?:\s[-–]\s|[:?.]\s?)(.+)")
_SEPARATOR = re.compile(r"\s*(?:[;,|>→،]|\s/\s|(?:^|\s)\d{1,2}[.)]\s)\s*")
_LONGEST_NAME = 4  # in pieces, since a name can hold a comma


class Programs:
    """The programs that a choice can mean. If none are given, any text is one."""

    def __init__(self, programs: ProgramNames | None):
        self.are_known = bool(programs)
        self._ids = (programs or {}).keys()
        self._by_key: dict[str, set[str]] = {}
        for id_, names in (programs or {}).items():
            for name in (id_, *names):
                self._by_key.setdefault(_key(name), set()).add(id_)
        self._names = Names(n for id_, names in (programs or {}).items() for n in (id_, *names))

    def meant_by(self, text: str) -> list[str]:
        return [text] if text in self._ids else sorted(self._by_key.get(_key(text), ()))

    def nearest(self, text: str) -> str | None:
        return self._names.nearest(text)

    def is_name(self, text: str) -> bool:
        """A number or a letter that is also a program's id says too little."""
        if self.are_known:
            return len(text) > 2 and not is_numeric(text) and _key(text) in self._by_key
        words = words_of(text)
        return len(words) > 1 and mentions("program", words[0]) and not words[1].isdigit()

    def split(self, text: str, lines: Sequence[str] = ()) -> list[str]:
        """The names in a cell that holds a list."""
        pieces = [piece for line in lines or [text] for piece in _SEPARATOR.split(line) if piece]
        names = []
        while pieces:
            sizes = range(min(len(pieces), _LONGEST_NAME), 1, -1)
            size = next((n for n in sizes if self.meant_by(", ".join(pieces[:n]))), 1)
            names.append(", ".join(pieces[:size]))
            del pieces[:size]
        return names


@lru_cache(maxsize=4096)
def _key(name: str) -> str:
    return without_zeros(fold(name))


def is_no_choice(text: str) -> bool:
    is_no = answer_kind(text) in ("no", "x", "cross")
    return is_no or is_nothing(text) or mark_of(text) in ("none", "no_program")


def guess_choices(table: Table, column: Column, programs: Programs) -> Guess | None:
    """For a column whose heading is no standard one."""
    if program := _program_of_grid(table, column, programs):
        return Guess(Meaning("program", program), Evidence.WORDS)
    hinted, named = hinted_meaning(column.label), _share_of_names(table, column, programs)
    if hinted and hinted.type == "choice":
        # "Priority area 1" holds yes and no.
        is_other = not named and mostly(column, lambda text: answer_kind(text) or text.isdigit())
        return None if is_other else Guess(hinted, Evidence.WORDS, named)
    is_asked = any(mentions(word, column.label) for word in ("choice", "rank"))
    is_about_them = not mentions("somebody_else", column.label)
    lists = [programs.split(text) for text in column.sample]
    if any(len(names) > 1 for names in lists) and is_about_them:
        is_of_names = mostly(column, lambda text: any(map(programs.is_name, programs.split(text))))
        if is_of_names or (is_asked and mentions("program", column.label)):
            return Guess(Meaning("choices"), Evidence.HINT, is_asked)
    if holds_programs(table, column, programs) and is_about_them:
        number = _number_by_position(table, column, programs)
        return Guess(Meaning("choice", str(number)), Evidence.CELLS) if number else None
    return None


def holds_programs(table: Table, column: Column, programs: Programs) -> bool:
    return _share_of_names(table, column, programs) >= 0.6


def _share_of_names(table: Table, column: Column, programs: Programs) -> float:
    """Without the programs at hand, the numbered choices still show what their names are."""
    listed = () if programs.are_known else _numbered(table)
    seen = {
        fold(t) for other, _ in listed if other is not column for t in other.sample if len(t) > 2
    }
    texts = [text for text in column.sample if not is_no_choice(text)]
    named = [
        fold(text) in seen or programs.is_name(text) or _holds_names(text, programs)
        for text in texts
    ]
    return sum(named) / len(named) if named else 0


def _holds_names(text: str, programs: Programs) -> bool:
    return programs.are_known and any(map(programs.is_name, programs.split(text)))


def _numbered(table: Table) -> list[tuple[Column, int]]:
    meanings = ((c, stated_meaning(c.label) or hinted_meaning(c.label)) for c in table.columns)
    return [(column, int(m.detail)) for column, m in meanings if m and m.type == "choice"]


def _number_by_position(table: Table, column: Column, programs: Programs) -> int | None:
    """Columns of programs that stand side by side are a list, in their order."""
    numbered = {other.number: number for other, number in _numbered(table)}
    by_number = {other.number: other for other in table.columns}

    def is_choice(at: int) -> bool:
        return at in numbered or (
            at in by_number and holds_programs(table, by_number[at], programs)
        )

    first = last = column.number
    while is_choice(first - 1):
        first -= 1
    while is_choice(last + 1):
        last += 1
    if not numbered:
        return column.number - first + 1
    neighbours = [at for at in range(first, last + 1) if at in numbered]
    if not neighbours:
        return None
    nearest = min(neighbours, key=lambda at: abs(at - column.number))
    number = numbered[nearest] + column.number - nearest
    return number if number > 0 and number not in numbered.values() else None


def grid_parts(column: Column) -> tuple[str, str]:
    """The question and the program in a heading such as "Rank the programs [Galil]"."""
    found = _IN_GRID.fullmatch(column.label)
    if found is None:
        return column.group, column.label
    return (found[1], found[2]) if found[2] else (found[3], found[4])


def _program_of_grid(table: Table, column: Column, programs: Programs) -> str | None:
    said = set(_said(column.sample))
    are_places = share(column, lambda text: ordinal_of(text) or is_no_choice(text)) >= 0.7
    # All who listed it may have put it first, but then a neighbour holds second places.
    are_answers = all(map(answer_kind, said)) and not (said == {"1"} and _has_places(table, column))
    if said and (are_answers or not are_places):
        return None
    if programs.is_name(column.label):
        return column.label
    question, program = grid_parts(column)
    if programs.is_name(program):
        return program
    others = [grid_parts(other) for other in table.columns if other is not column]
    siblings = [name for asked, name in others if question and asked == question]
    is_asked = any(mentions(word, question) for word in ("program", "choice"))
    return program if any(map(programs.is_name, siblings)) or (siblings and is_asked) else None


def _said(texts: Iterable[str]) -> Iterator[str]:
    return (text for text in texts if not is_nothing(text))


def _has_places(table: Table, column: Column) -> bool:
    beside = (c for c in table.columns if abs(c.number - column.number) in (1, 2))
    return any("2" in other.sample for other in beside)


def read_ranking(row: Row, programs: Programs) -> tuple[str, ...]:
    ranking: dict[str, None] = {}
    for column, text in _listed(row, programs):
        meant = programs.meant_by(text) if programs.are_known else [text]
        if not meant and is_no_choice(text):
            continue
        if not meant:
            row.refuse(
                "unknown_program", column, program=text, nearest=programs.nearest(text) or ""
            )
        elif len(meant) > 1:
            row.refuse("ambiguous_program", column, program=text, programs=", ".join(meant))
        elif meant[0] in ranking:
            row.refuse("program_twice", column, program=text)
        elif programs.are_known or not is_no_choice(text):
            ranking[meant[0]] = None
    return tuple(ranking)


def _listed(row: Row, programs: Programs) -> Iterator[tuple[Column, str]]:
    """Each name on the candidate's list, best first."""
    places: dict[int, tuple[Column, str]] = {}
    for column in row.table.columns_of(*CHOICE_TYPES):
        if (text := row.text(column)) is None:
            continue
        type_, detail = column.meaning.type, column.meaning.detail
        if type_ == "choices":
            names = programs.split(text, row.cells[column.number].lines)
            yield from ((column, name) for name in names)
        elif type_ == "choice":
            places[int(detail)] = column, text
        elif is_no_choice(text):
            continue
        elif (place := ordinal_of(text)) is None:
            row.refuse("place_not_number", column)
        elif places.setdefault(place, (column, detail))[0] is not column:
            row.refuse("place_twice", column, other=places[place][1], program=detail)
    yield from (places[place] for place in sorted(places))
