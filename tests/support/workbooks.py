import io
import zipfile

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


def edited_zip(content, old, new):
    """The archive with `old` replaced in every member. It must occur in one."""
    out = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as before, zipfile.ZipFile(out, "w", 8) as after:
        assert any(old in before.read(name) for name in before.namelist())
        for name in before.namelist():
            after.writestr(name, before.read(name).replace(old, new))
    return out.getvalue()
