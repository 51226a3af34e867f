"""Read a report's ranks, and say where they may not mean what they say."""

from collections.abc import Sequence
from itertools import groupby, pairwise, takewhile

from matcher_lambda.formats.documents.read_as import UNUSED, Meaning
from matcher_lambda.formats.input.text import words_of
from matcher_lambda.formats.input.vocabulary import mentions
from matcher_lambda.formats.sheets.cells.rows import Cell
from matcher_lambda.formats.sheets.tables.memberships import looks_merged, warn_of_merging
from matcher_lambda.formats.sheets.tables.row import Row, read_each
from matcher_lambda.formats.sheets.tables.table import Column, Table
from matcher_lambda.formats.sheets.tables.used_cells import AccountBuilder

Ranked = Sequence[tuple[Row, float]]

_RANK = Meaning("rank")
_FEWEST_IN_ORDER = 3
_STANDS_FOR_NO = (99, 100, 999, 1000, 9999)
_LOWEST_GRADE, _HIGHEST_GRADE = 50, 100


def read_ranks(rows: Sequence[Row], account: AccountBuilder, seats: int = 0) -> list[float | None]:
    """Scores become ranks from 1, so that no score is taken for the promise of rank 0."""
    ranks = read_each(rows, _RANK, Row.rank)
    ranked = [(row, rank) for row, rank in zip(rows, ranks, strict=True) if rank is not None]
    said = account.read_as.higher_is_better
    tables = list({row.table: None for row, _ in ranked})
    are_scores = bool(tables) and all(map(_is_headed_as_scores, tables))
    account.higher_is_better = are_scores if said is None else said
    if not ranked:
        return ranks
    numbers = [rank for _, rank in ranked]
    is_sorted = numbers == sorted(numbers)
    is_in_order = is_sorted or numbers == sorted(numbers, reverse=True)
    if len(ranked) < len(ranks) and is_in_order and looks_merged(ranks):
        warn_of_merging(rows, ranks, {table: _column(table) for table in tables})
    best = ranked[numbers.index(max(numbers))][0]
    if said is None and are_scores:
        _warn(best, "read_as_scores")
    elif said is None and (any(map(_speaks_of_scores, tables)) or _look_like_scores(ranked)):
        _warn(best, "looks_like_scores")
    _about_rejected(ranked, tables)
    if account.higher_is_better:
        order = {score: float(n) for n, score in enumerate(sorted(set(numbers), reverse=True), 1)}
        if zeros := [row for row, score in ranked if score == 0]:
            _warn(zeros[0], "score_zero", count=len(zeros))
        return [None if score is None else order[score] for score in ranks]
    if 0 in numbers:
        _about_zeros(ranked, seats)
    last = max(numbers)
    if last in _STANDS_FOR_NO and 0 < max(set(numbers) - {last}, default=0) < last / 2:
        _warn(best, "rank_far_last")
    if len(set(numbers)) < len(numbers) or not is_sorted:
        _about_restarts([(row, rank) for row, rank in ranked if rank > 0])
    return ranks


def _warn(row: Row, code: str, **values: str | int) -> None:
    row.warn(code, row.table.column("rank"), **values)


def _column(table: Table) -> Column:
    return table.columns_of("rank")[0]


def _cell(row: Row) -> Cell:
    return row.cells[_column(row.table).number]


def _is_headed_as_scores(table: Table) -> bool:
    label = _column(table).label
    return mentions("score", label) and not mentions("rank", label)


def _speaks_of_scores(table: Table) -> bool:
    """Whether the heading, such as "Ranking (out of 10)", or a title above it suggests scores."""
    rows = table.sheet.rows
    above = (rows[n] for n in takewhile((table.heading_row or 0).__gt__, rows))
    texts = [_column(table).label, *(cell.text for cells in above for cell in cells.values())]
    # "1 is the highest" speaks of ranks.
    unexplained = (text for text in texts if "1" not in words_of(text) or "10" in text)
    return any(mentions("higher", text) or mentions("score", text) for text in unexplained)


def _look_like_scores(ranked: Ranked) -> bool:
    """Ranks start near 1, and a list that is sorted has its best at the top."""
    numbers = [rank for _, rank in ranked if rank > 0]
    if "%" in _cell(ranked[0][0]).text:
        return True
    if len(set(numbers)) < _FEWEST_IN_ORDER:
        return bool(numbers) and _LOWEST_GRADE <= min(numbers) <= _HIGHEST_GRADE
    lowest, highest = min(numbers), max(numbers)
    if numbers == sorted(numbers):
        return lowest > 2 and lowest >= highest / 2
    if len(numbers) > _FEWEST_IN_ORDER and numbers == sorted(numbers, reverse=True):
        return True
    is_fractional = sum(not rank.is_integer() for rank in numbers) > len(numbers) / 2
    is_on_a_scale = highest <= _HIGHEST_GRADE or lowest > highest / 4
    return (lowest > 2 and is_on_a_scale) or (is_fractional and lowest != 1)


def _about_zeros(ranked: Ranked, seats: int) -> None:
    """Rank 0 is a promise that overrides every quota, so a wrong one does the most harm."""
    zeros = [row for row, rank in ranked if rank == 0]
    typed = [row for row in zeros if not _cell(row).is_computed]
    for row in zeros:
        if _cell(row).is_computed:
            _warn(row, "zero_from_formula")
    others = [rank for _, rank in ranked if rank > 0]
    is_at_foot = len(others) > 1 and all(rank == 0 for _, rank in ranked[len(others) :])
    # Zeros at the head of a list are clearly meant as promises, however many they are.
    is_at_head = bool(others) and all(rank == 0 for _, rank in ranked[: len(zeros)])
    are_many = len(zeros) >= _FEWEST_IN_ORDER and len(zeros) >= min(len(ranked) / 4, seats / 2 + 1)
    is_doubtful = is_at_foot or (are_many and not (is_at_head and len(zeros) <= seats))
    doubtful = typed if is_doubtful else list(filter(_is_called_rejected, typed))
    if doubtful:
        _warn(doubtful[0], "zero_doubtful", count=len(doubtful))


def _about_rejected(ranked: Ranked, tables: Sequence[Table]) -> None:
    has_unused = any(column.meaning == UNUSED for table in tables for column in table.columns)
    for row, rank in ranked:
        has_remarks = has_unused or row.section not in row.table.heading_rows
        if has_remarks and rank and _is_called_rejected(row):
            _warn(row, "rejected_but_ranked")


def _is_called_rejected(row: Row) -> bool:
    remarks = [row.cells[c.number] for c in row.table.columns if c.meaning == UNUSED and row.has(c)]
    is_subheading = row.section not in row.table.heading_rows
    above = row.table.sheet.rows.get(row.section, {}).values() if is_subheading else ()
    return any(mentions("rejected", cell.text) for cell in (*remarks, *above))


def _about_restarts(ranked: Ranked) -> None:
    """Warn of two blocks that each count from 1, since they are read as one list full of ties."""
    sections = [list(s) for _, s in groupby(ranked, lambda pair: (pair[0].table, pair[0].section))]
    runs = _ascending_runs(ranked)
    if len(sections) == 1 and all(
        len({rank for _, rank in run}) >= _FEWEST_IN_ORDER for run in runs[:-1]
    ):
        sections = runs
    for before, block in pairwise(sections):
        earlier, own = ([rank for _, rank in part] for part in (before, block))
        is_tier = len({*earlier, *own}) == 1
        if min(own) <= min(earlier) <= max(own) and not is_tier:
            _warn(block[own.index(min(own))][0], "ranks_restart")


def _ascending_runs(ranked: Ranked) -> list[list[tuple[Row, float]]]:
    runs: list[list[tuple[Row, float]]] = []
    for row, rank in ranked:
        if not runs or rank < runs[-1][-1][1]:
            runs.append([])
        runs[-1].append((row, rank))
    return runs
