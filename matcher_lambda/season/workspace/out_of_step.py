"""Signs that the columns of an uploaded file have parted from their rows."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import groupby

from matcher_lambda.formats.input.person_names import is_same_name, name_key
from matcher_lambda.formats.input.problems import Problem, error, warning
from matcher_lambda.formats.input.text import clean
from matcher_lambda.formats.loading.report import Report, UploadedReport
from matcher_lambda.season.workspace.cells import PLAN, Edit, Value
from matcher_lambda.season.workspace.from_report import Address, address_of
from matcher_lambda.season.workspace.parts import Workspace, key_of
from matcher_lambda.season.workspace.plan import population_in
from matcher_lambda.season.workspace.to_report import number_in
from matcher_lambda.season.workspace.workbook import FIRST_ID, heading_of_field

# Fewer cells than this are often swapped on purpose.
_FEWEST_MOVED = 4


def about_changed_ids(workspace: Workspace, report: UploadedReport) -> Iterator[Problem]:
    """Compare each id with the one that its row had when it was downloaded.

    A retyped id makes a new row, and the notes stay in the old one. An id that has moved to
    another downloaded row shows that only some columns were sorted.
    """
    key = partial(key_of, workspace.season)
    firsts = {id_: own[FIRST_ID] for id_, own in report.team.items() if own.get(FIRST_ID)}
    in_file, downloaded = set(map(key, report.team)), set(map(key, firsts.values()))
    for id_, first in firsts.items():
        if key(id_) != key(first) and key(id_) in downloaded:
            names = [workspace.row(own).name or own for own in (id_, first)]
            yield error("columns_out_of_step", id=names[0], other=names[1])
            return
        if key(first) not in in_file and workspace.row(first).cells:
            yield warning("id_retyped", old=first, id=id_)


def sorted_alone(
    workspace: Workspace, report: Report, edits: Sequence[Edit]
) -> Iterator[tuple[Problem, set[Address]]]:
    """A warning for each column that seems to have been sorted alone, with the edits in doubt.

    Ranks are not judged: whoever sorts the rows and numbers them again does the same to them.
    """
    at = partial(address_of, workspace)
    if len(ids := _named_as_others(workspace, report)) > 1:
        example = {"name": report.names[ids[0]], "other": workspace.row(ids[0]).name or ""}
        keys = {key_of(workspace.season, id_) for id_ in ids}
        # Whatever else was typed in such a row may have been meant for the name beside it.
        doubted = {address for address in map(at, edits) if address[0] in keys}
        yield warning("names_sorted_alone", rows=len(ids), **example), doubted
    by_field: dict[str, list[Edit]] = {}
    for edit in edits:
        if edit.row != PLAN and edit.field not in ("listed", "name", "rank"):
            by_field.setdefault(edit.field, []).append(edit)
    for field, own in by_field.items():
        if _only_move(own) and _is_sorted(workspace.with_edits(own), report, field):
            told = warning("column_sorted_alone", heading=_heading(workspace, field), rows=len(own))
            yield told, set(map(at, own))


def _named_as_others(workspace: Workspace, report: Report) -> list[str]:
    """The ids beside which the file has the name of another of the workspace's rows."""
    names = {name_key(row.name) for row in workspace.candidates if row.name}
    return [
        id_
        for id_, name in report.names.items()
        if (own := workspace.row(id_).name)
        and name_key(name) in names
        and not is_same_name(own, name)
    ]


def _only_move(edits: Sequence[Edit]) -> bool:
    before = Counter(_meaning(edit.seen[0]) for edit in edits)
    return len(edits) >= _FEWEST_MOVED and before == Counter(_meaning(e.value) for e in edits)


def _is_sorted(edited: Workspace, report: Report, field: str) -> bool:
    """Whether equal cells are together in the file. Each spreadsheet has its own order."""
    column = [_meaning(edited.row(e.candidate).cell(field).value) for e in report.program.ranking]
    return len(list(groupby(column))) == len(set(column))


def _meaning(value: Value) -> object:
    if not isinstance(value, str):
        return value or None
    return clean(value) if number_in(value) is None else number_in(value)


def _heading(workspace: Workspace, field: str) -> str:
    if key := population_in(field):
        return workspace.plan.text(f"name-{key}")
    return heading_of_field(field, workspace.season.language)
