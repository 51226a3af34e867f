"""Every filled cell is used or reported as unused, in the account that the user is shown."""

from hypothesis import given
from hypothesis import strategies as st
from openpyxl.utils import get_column_letter

from matcher_lambda.formats.documents.account import SpreadsheetError
from matcher_lambda.formats.documents.read_as import AS_FOUND
from matcher_lambda.formats.feedback.shown_account import account_as_json
from matcher_lambda.formats.loading.report import read_report
from matcher_lambda.formats.loading.roster_file import read_roster
from matcher_lambda.formats.sheets.cells.opening import open_sheets
from matcher_lambda.formats.sheets.readers.program_list import read_program_list
from matcher_lambda.formats.sheets.readers.roster_columns import RosterSetting
from matcher_lambda.wording import LANGUAGES
from tests.support.bad_input import examples
from tests.support.typed_files import IDS, file_of

# Each becomes a word that stands nowhere else, so that it can be traced into the data.
WORD = "<word>"
POPULATIONS = [
    ["Number of slots", 2],
    ["Population", "Minimum target", "Maximum quota"],
    ["Track", None, 1],
    ["School", None, 1],
]
KINDS = {
    "roster": (
        {"ID": None, "Name": WORD, "School": WORD, "Hobby": WORD, "Choice 1": "galil"},
        lambda file: read_roster(file, AS_FOUND, RosterSetting({"galil": ["Galil"]})),
    ),
    "report": (
        {"ID": None, "Ranking": 1, "Name": WORD, "Track": WORD, "Hobby": WORD},
        lambda file: read_report([file], "galil", ["school"]),
    ),
    "programs": (
        {"Name": WORD, "ID": None, "Place": WORD, "Hobby": WORD},
        lambda file: read_program_list(open_sheets(file)),
    ),
}
STRAYS = st.sampled_from([WORD, WORD, WORD, "Total", "N/A", 7, "Timestamp", "Phone", "Notes"])


@st.composite
def tables(draw, columns, ids):
    headings = draw(st.permutations(list(columns)))
    rows = [list(headings)]
    rows += [[id_ if name == "ID" else columns[name] for name in headings] for id_ in ids]
    return draw(littered(rows))


@st.composite
def littered(draw, rows):
    """With titles, notes, margins, and cells beside and among the rows."""
    rows = [list(row) for row in rows]
    for _ in range(draw(st.integers(0, 3))):
        at, how = draw(st.integers(0, len(rows))), draw(st.sampled_from(["row", "cell", "copy"]))
        if how == "row" or at == len(rows):
            rows.insert(at, draw(st.lists(st.none() | STRAYS, max_size=2)))
        elif how == "cell":
            rows[at] += [*[None] * draw(st.integers(0, 2)), draw(STRAYS)]
        else:
            rows.insert(at + 1, list(rows[0]))
    margin = [None] * draw(st.integers(0, 1))
    return [[*margin, *row] for row in rows]


@st.composite
def files(draw):
    kind = draw(st.sampled_from(list(KINDS)))
    sheets = {"first": draw(tables(KINDS[kind][0], IDS[:3]))}
    if draw(st.booleans()):
        sheets[draw(st.sampled_from(["more", "old"]))] = draw(tables(KINDS[kind][0], IDS[3:]))
    if draw(st.booleans()):
        sheets["notes"] = draw(st.lists(st.lists(STRAYS, max_size=2), max_size=3))
    if kind == "report":
        sheets["populations"] = draw(littered(POPULATIONS))
    words = (f"zq{a}{b}qz" for a in "bcdfghjklm" for b in "bcdfghjklmnp")
    return kind, {
        title: [[next(words) if cell == WORD else cell for cell in row] for row in rows]
        for title, rows in sheets.items()
    }


def fate_of(sheet, row, letter):
    """Raises StopIteration for a cell that the account does not have."""

    def has(ranges):
        return any(first <= row <= last for first, last in ranges)

    def fates():
        if sheet["use"] is None:
            yield "unused"
        for fate, asides in (("label", sheet["labels"]), ("unused", sheet["left_out"])):
            yield from (fate for a in asides if has(a["rows"]) and a["letter"] in (None, letter))
        for table in sheet["tables"]:
            for column in (one for one in table["columns"] if one["letter"] == letter):
                if row in table["heading_rows"]:
                    yield "heading"
                elif has(table["rows"]):
                    assert (column["meaning"] == "unused") == bool(column["why"])
                    yield "unused" if column["why"] else "used"

    return next(fates())


@examples(400)
@given(files())
def test_no_filled_cell_is_missing_from_the_account_and_the_account_is_true(drawn):
    kind, sheets = drawn
    try:
        reading = KINDS[kind][1](file_of(sheets))
        account, data = reading.account, repr(reading.value)
    except SpreadsheetError as refusal:
        account, data = refusal.account, None
    shown, _ = (account_as_json(account, language) for language in LANGUAGES)
    by_name = {sheet["name"]: sheet for sheet in shown["sheets"]}
    for title, rows in sheets.items():
        for number, row in enumerate(rows, start=1):
            for at, cell in enumerate(row, start=1):
                fate = cell and fate_of(by_name[title], number, get_column_letter(at))
                is_traced = str(cell).startswith("zq") or cell in IDS
                if data and is_traced and fate in ("used", "unused"):
                    assert (cell in data) == (fate == "used"), (title, number, cell)
