"""The quick ways of reading a workbook lose no check."""

import io
from datetime import date

import pytest
import xlsxwriter
from hypothesis import given
from hypothesis import strategies as st

from matcher_lambda.formats.input.files import File
from matcher_lambda.formats.input.problems import InputError
from matcher_lambda.formats.sheets.cells import xlsx, xml_parts
from matcher_lambda.formats.sheets.cells.rows import Cell
from matcher_lambda.formats.sheets.cells.sheet import text_cell
from tests.support.workbooks import edited_zip, members_of, zipped

STRUCK, PERCENT, DATE = {"font_strikeout": True}, {"num_format": "0%"}, {"num_format": "d/m/yy"}
# A value, its format, and how it is read
CELLS = [
    (12, {}, Cell("12")),
    (12, STRUCK, Cell("12", is_struck=True)),
    (1, PERCENT, Cell("100%")),
    ("ditto", {}, Cell("ditto", "ditto")),
    (0.1 + 0.2, {}, Cell("0.3")),
    (True, {}, Cell("True")),
    (" two  words ", {}, Cell("two words")),
    ("a_b@example.org", {}, Cell("a_b@example.org")),
    ("<a> & ]]>", {}, Cell("<a> & ]]>")),
    ("one\ntwo", {}, Cell("one two", lines=("one", "two"))),
    ("נגב", STRUCK, Cell("נגב", is_struck=True)),
    ("???", {}, Cell("???", "lost")),
    ("ùìåí", {}, Cell("ùìåí", "lost")),
    ("#N/A", {}, Cell("#N/A", "error")),
    (0.25, PERCENT, Cell("25%")),
    (date(2030, 1, 2), DATE, Cell("2030-01-02", "date")),
    (1e12, DATE, Cell("#VALUE!", "error")),
    ("=1+1", {}, Cell("0", is_computed=True)),
]


def workbook(*, is_inline=False):
    saved = io.BytesIO()
    with xlsxwriter.Workbook(saved, {"constant_memory": is_inline}) as book:
        sheet = book.add_worksheet()
        sheet.set_row(2, options={"hidden": True})
        for row, (value, shown, _) in enumerate(CELLS):
            sheet.write(row, 0, None, book.add_format(STRUCK))
            sheet.write(row, 1, value, book.add_format(shown))
    return saved.getvalue()


def read(content):
    return xlsx.read_xlsx(File("book.xlsx", content))


@pytest.mark.parametrize("is_inline", [False, True])
@pytest.mark.parametrize("way", ["usual", "no short cut", "in small pieces"])
def test_every_kind_of_cell_is_read_alike(monkeypatch, is_inline, way):
    if way == "no short cut":
        monkeypatch.setattr(xlsx, "with_plain_rows_packed", lambda xml: xml)
    if way == "in small pieces":
        monkeypatch.setattr(xml_parts, "_CHUNK_BYTES", 7)
    [sheet] = read(workbook(is_inline=is_inline))
    assert sheet.rows == {row: {2: cell} for row, (_, _, cell) in enumerate(CELLS, 1)}
    assert sheet.hidden_rows == {3}


@given(st.text("aZ09כנלשם@.- ", max_size=18) | st.sampled_from(["same", "Ditto.", "כנל", "--"]))
def test_the_short_cut_for_ordinary_text_changes_nothing(text):
    # A space at the end means nothing, and rules the short cut out.
    assert text_cell(text) == text_cell(f"{text} ")


@pytest.mark.parametrize("part", ["xl/worksheets/sheet1.xml", "xl/sharedStrings.xml"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_declared_entity_is_refused(part, encoding):
    members = members_of(workbook())
    body = members[part].decode().partition("?>")[2]

    def with_prolog(prolog):
        return zipped(members | {part: f"<!--{' ' * 200_000}-->{prolog}{body}".encode(encoding)})

    assert len(read(with_prolog(""))[0].rows) == len(CELLS)
    with pytest.raises(InputError) as refusal:
        read(with_prolog('<!DOCTYPE x [<!ENTITY e "text">]>'))
    assert refusal.value.problems[0].code == "workbook_damaged"


@pytest.mark.parametrize(
    ("old", "new"),
    [(b"</worksheet>", b""), (b"<v>12</v>", b"<v>1\x002</v>"), (b"<v>12<", b"<v>x<")],
)
def test_a_broken_sheet_is_refused(old, new):
    with pytest.raises(InputError) as refusal:
        read(edited_zip(workbook(), old, new))
    assert refusal.value.problems[0].code == "workbook_damaged"
