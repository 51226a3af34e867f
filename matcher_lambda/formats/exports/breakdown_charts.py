"""A breakdown as its reader sees it: in a page, a workbook or a terminal."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from matcher_lambda.core.market import Candidate
from matcher_lambda.formats.exports.breakdown import BreakdownRow, attributes_held, rows_by
from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.vocabulary import attribute_label
from matcher_lambda.wording import Language, membership_label, render, say

# A page shows so many values at once, and so many once the rest are unfolded.
_AT_ONCE, _UNFOLDED = 12, 500


@dataclass(frozen=True)
class Line:
    label: str
    row: BreakdownRow

    def share(self, count: int) -> float | None:
        """Of those who made a list, since nobody else can be placed."""
        ranked = self.row.candidates_who_ranked
        return count / ranked if ranked else None

    def percent(self, count: int) -> str:
        share = self.share(count)
        return "–" if share is None else f"{share:.0%}"


@dataclass(frozen=True)
class Chart:
    attribute: str
    rows: Sequence[BreakdownRow]
    language: Language

    @property
    def title(self) -> str:
        return attribute_label(self.attribute, self.language)

    @property
    def lines(self) -> list[Line]:
        return list(map(self._line, self.rows))

    @property
    def everyone(self) -> Line:
        return _together(say("fairness.everyone", self.language), self.rows)

    @property
    def warning(self) -> str | None:
        count = sum(row.is_small for row in self.rows)
        if not count:
            return None
        return say("fairness.small_groups", self.language, count=count, limit=limits.SMALL_GROUP)

    def folded(self) -> tuple[list[Line], list[Line]]:
        """The lines to show at once, and those behind a fold. Each part counts everyone in it."""
        valued = [row for row in self.rows if row.value is not None]
        without = [self._line(row) for row in self.rows if row.value is None]
        if len(valued) <= _AT_ONCE + 1:
            return self.lines, []
        first, rest = self._at_most(_AT_ONCE, valued), self._at_most(_UNFOLDED, valued[_AT_ONCE:])
        return [*first, *without], rest

    def _at_most(self, count: int, rows: Sequence[BreakdownRow]) -> list[Line]:
        if len(rows) <= count + 1:
            return list(map(self._line, rows))
        label = say("fairness.others", self.language, count=len(rows) - count)
        return [*map(self._line, rows[:count]), _together(label, rows[count:])]

    def _line(self, row: BreakdownRow) -> Line:
        label = membership_label(row.value, self.language)
        return Line(label or say("fairness.no_value", self.language), row)


def _together(label: str, rows: Sequence[BreakdownRow]) -> Line:
    total = BreakdownRow(
        None,
        candidates=sum(row.candidates for row in rows),
        candidates_who_ranked=sum(row.candidates_who_ranked for row in rows),
        placed=sum(row.placed for row in rows),
        first_choices=sum(row.first_choices for row in rows),
    )
    return Line(label, total)


def charts_of(
    candidates: Sequence[Candidate], assignment: Mapping[str, str | None], language: Language
) -> list[Chart]:
    names = attributes_held(candidates)
    return [Chart(name, rows_by(name, candidates, assignment), language) for name in names]


def chart_html(chart: Chart) -> str:
    """For the council's page. It has no script and no inline style."""
    return render("breakdown.html", chart.language, chart=chart)


def sheet_rows(charts: Iterable[Chart]) -> list[tuple[str | float | None, ...]]:
    """Every value of every attribute, with its shares in percent."""
    return [
        (
            chart.title,
            line.label,
            row.candidates,
            row.candidates_who_ranked,
            row.placed,
            row.first_choices,
            *(
                share and round(100 * share, 1)
                for share in map(line.share, (row.placed, row.first_choices))
            ),
            say("fairness.small_note", chart.language) if row.is_small else None,
        )
        for chart in charts
        for line, row in zip(chart.lines, chart.rows, strict=True)
    ]
