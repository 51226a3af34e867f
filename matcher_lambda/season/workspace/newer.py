"""Which of a file's changes would undo work that its author has not seen.

A downloaded workbook says as of when it holds the team's work. Whatever was edited or submitted
after that is *newer*.
"""

from collections.abc import Iterator, Mapping, Sequence
from datetime import UTC, datetime
from functools import cached_property

from matcher_lambda.formats.input.text import fold
from matcher_lambda.formats.loading.report import Report, UploadedReport
from matcher_lambda.formats.sheets.tables.team_columns import is_after_stamp
from matcher_lambda.season.parties.access import ProgramAccess
from matcher_lambda.season.submissions.revisions import (
    ReportSubmission,
    earlier_versions,
    submission_at,
)
from matcher_lambda.season.workspace.cells import PLAN, Cell, Edit, is_private
from matcher_lambda.season.workspace.from_report import Address, address_of, edits_toward
from matcher_lambda.season.workspace.parts import Workspace, key_of
from matcher_lambda.season.workspace.plan import Population, population_in
from matcher_lambda.season.workspace.workbook import FIRST_ID

_MOST_VERSIONS = 10
_EVER = datetime(1970, 1, 1, tzinfo=UTC)


class NewerWork:
    """A workspace's file that has lost its time may be older than everything.

    Any other file without a time may be older than the colleagues' edits.
    """

    def __init__(self, program: ProgramAccess, workspace: Workspace, report: UploadedReport):
        self._program, self._workspace, self._report = program, workspace, report
        self._as_of = report.as_of or (_EVER if report.is_of_workspace else None)

    def edits_toward_file(self, *, adds_all: bool) -> list[Edit]:
        return edits_toward(self._workspace, self._report, adds_all=adds_all, keys=self._old_keys)

    def holds(self, id_: str, field: str) -> bool:
        """Whether this cell is newer than the file."""
        cell = self._workspace.row(id_).cell(field)
        if self._is_edited(cell):
            return True
        # A workspace's file has the edits that were made before it, submitted or not.
        if is_private(field) or (cell.at and self._report.is_of_workspace):
            return False
        changed = self._resubmitted
        return changed is None or (key_of(self._workspace.season, id_), field) in changed

    def undone_by(self, edits: Sequence[Edit]) -> set[Address]:
        workspace, report, season = self._workspace, self._report, self._workspace.season
        in_file = {PLAN, *(key_of(season, entry.candidate) for entry in report.program.ranking)}
        first_ids = {key_of(season, own.get(FIRST_ID, "")) for own in report.team.values()} - {PLAN}
        whole = set(self._wholes(edits))

        def undoes(edit: Edit) -> bool:
            key, row = key_of(season, edit.row), workspace.row(edit.row)
            # It was erased, has another id, or no longer applies.
            is_gone = key in first_ids and not row.cells
            is_added = key not in in_file and self._is_edited(row.cell("listed"))
            is_part = not whole.isdisjoint(_wholes_of(edit.field))
            return is_gone or is_added or is_part or self.holds(edit.row, edit.field)

        return {address_of(workspace, edit) for edit in edits if undoes(edit)}

    def _is_edited(self, cell: Cell) -> bool:
        if cell.at is None:
            return False
        if self._as_of is None:
            return cell.by != self._program.author
        return is_after_stamp(cell.at, self._as_of)

    def _wholes(self, edits: Sequence[Edit]) -> Iterator[tuple[str, str]]:
        """A population that comes or goes does so with all its cells, and so do its exceptions."""
        newer = {
            whole
            for edit in edits
            if self.holds(edit.row, edit.field)
            for whole in _wholes_of(edit.field)
        }
        for edit in edits:
            kind = edit.field.partition("-")[0]
            whole = (kind, population_in(edit.field) or "")
            if whole in newer and None in (edit.value, *edit.seen):
                yield whole

    @cached_property
    def _resubmitted(self) -> set[Address] | None:
        """The cells that a report has changed since. None if it could be any of them."""
        if self._as_of is None:
            return set()
        season, party = self._program.season, self._program.party
        reports: list[Report | None] = []
        for version in earlier_versions(season, party):
            if len(reports) == _MOST_VERSIONS:
                return None
            submission = submission_at(season, party, version, ReportSubmission)
            reports.append(submission.content)
            if not is_after_stamp(submission.receipt.at, self._as_of):
                break
        else:
            reports.append(None)
        return {
            address_of(self._workspace, edit)
            for report in (reports if reports[1:] else ())
            for edit in edits_toward(self._workspace, report, adds_all=True, keys=self._old_keys)
        }

    @cached_property
    def _old_keys(self) -> Mapping[str, str]:
        """By its name in the file, the key of each population that was since renamed or removed."""
        if self._report.as_of is None:
            return {}
        plan, populations = self._workspace.plan, self._workspace.populations
        in_file = {fold(own.name): own.name for own in self._report.program.populations}
        present = {fold(own.name) for own in populations}
        unknown = {folded: name for folded, name in in_file.items() if folded not in present}
        keys = {}
        for field, cell in plan.cells.items():
            if field.startswith("kind-") and not cell.value and self._is_edited(cell):
                key = field.removeprefix("kind-")
                if name := unknown.pop(fold(plan.text(f"name-{key}")), None):
                    keys[name] = key
        for own in populations:
            is_renamed = self._is_edited(plan.cell(f"name-{own.key}"))
            if unknown and is_renamed and fold(own.name) not in in_file and self._is_old(own):
                likest = min(unknown, key=lambda folded: self._unlike(own, unknown[folded]))
                keys[unknown.pop(likest)] = own.key
        return keys

    def _is_old(self, own: Population) -> bool:
        """Whether any of its cells was filled before the file was made."""
        return any(
            population_in(field) == own.key and cell.value and not self._is_edited(cell)
            for row in self._workspace.rows.values()
            for field, cell in row.cells.items()
        )

    def _unlike(self, own: Population, name: str) -> int:
        """How many candidates are in only one of the workspace's population and the file's."""
        return sum(
            bool(own.membership_of(self._workspace.row(entry.candidate)))
            != bool(entry.populations.get(name))
            for entry in self._report.program.ranking
        )


def _wholes_of(field: str) -> list[tuple[str, str]]:
    """The field's population, and for a field of an exception also that population's exceptions."""
    if (key := population_in(field)) is None:
        return []
    return [("kind", key), *([("exception", key)] if field.count("-") == 2 else [])]
