"""Reading the largest workbook that is accepted, against python-calamine."""

import io
from functools import partial
from pathlib import Path
from random import Random
from time import process_time

import xlsxwriter
from python_calamine import CalamineWorkbook

from benchmarks.measuring import best_of
from infra.generation.people import draw_person
from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.files import File
from matcher_lambda.formats.sheets.cells.opening import open_sheets


def large_workbook(scratch: Path) -> None:
    """A roster of 100,000 rows and 10 columns, from bytes to cells, in CPU seconds."""
    for name, is_inline in (("shared texts", False), ("inline texts", True)):
        _write_roster(scratch / "roster.xlsx", is_inline=is_inline)
        file = File.read(scratch / "roster.xlsx", limits.UPLOAD_BYTES)
        ours, count = best_of(3, partial(_our_cells, file), process_time)
        theirs, their_count = best_of(3, partial(_their_cells, file), process_time)
        if count != their_count:
            raise SystemExit("The two read a different number of cells")
        print(f"{name}: {ours:.2f} s, python-calamine {theirs:.2f} s, ratio {ours / theirs:.1f}")


def _our_cells(file: File) -> int:
    return sum(map(len, open_sheets(file)[0].rows.values()))


def _their_cells(file: File) -> int:
    book = CalamineWorkbook.from_filelike(io.BytesIO(file.content))
    return sum(map(len, book.get_sheet_by_index(0).to_python()))


def _write_roster(path: Path, *, is_inline: bool) -> None:
    """Excel keeps texts in one shared table, and many other programs in the cells themselves."""
    random = Random("workbook")
    choices = [f"Choice {number}" for number in (1, 2, 3)]
    with xlsxwriter.Workbook(path, {"constant_memory": is_inline}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(
            0, 0, ["ID", "Name", "Email", "Gender", "School", "City", "Region", *choices]
        )
        for row in range(1, limits.FILLED_ROWS):
            person = draw_person(row, 0, random)
            own = int(person.id), f"Generated candidate {row}", f"candidate{row}@example.org"
            ranking = (f"p{number}" for number in random.sample(range(42), len(choices)))
            sheet.write_row(row, 0, [*own, *person.attributes.values(), *ranking])
