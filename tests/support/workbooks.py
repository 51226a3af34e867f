import io

from openpyxl import Workbook

POPULATIONS = [
    ["Number of slots", 2],
    ["Population", "Minimum target", "Maximum quota"],
    ["Musician", 1, None],
]


def workbook(sheets, touch=None):
    """`sheets` maps titles to rows. `touch` may alter the openpyxl workbook before it is saved."""
    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    if touch:
        touch(book)
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()


def program_workbook(rows, populations=POPULATIONS, touch=None, headings=("Musician",)):
    candidates = [["Name", "ID", "Ranking", *headings], *rows]
    return workbook({"Populations": populations, "Candidates": candidates}, touch)
