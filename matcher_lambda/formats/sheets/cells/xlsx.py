"""An Excel workbook as sheets of saved values.

openpyxl reads the list of sheets and the styles, but not the rows: its readers are slow, either
lose hidden rows and merged cells or build every cell of a merged range, and do not tell an empty
cell from an uncomputed formula.
"""

import re
import warnings
from bisect import bisect
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import IO, Any
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from openpyxl.packaging.relationship import get_dependents, get_rels_path
from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.stylesheet import apply_stylesheet
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.xml.constants import REL_NS, SHARED_STRINGS, SHEET_MAIN_NS

from matcher_lambda.core.collector import collector_paused
from matcher_lambda.formats.input.files import File
from matcher_lambda.formats.input.problems import InputError, error
from matcher_lambda.formats.sheets.cells.linked_headings import compute_linked_headings
from matcher_lambda.formats.sheets.cells.plain_rows import with_plain_rows_packed
from matcher_lambda.formats.sheets.cells.sheet import Sheet
from matcher_lambda.formats.sheets.cells.xlsx_archive import slimmed
from matcher_lambda.formats.sheets.cells.xlsx_cells import CellReader, text_in
from matcher_lambda.formats.sheets.cells.xml_parts import chunks_of, elements_in

# openpyxl warns of each feature that it would lose on saving, and we never save.
warnings.filterwarnings("ignore", category=UserWarning, module="openpyxl")

_ROWS, _ROW, _MERGES, _MERGE, _LINKS, _LINK, _SHARED_TEXT = (
    f"{{{SHEET_MAIN_NS}}}{tag}"
    for tag in ("sheetData", "row", "mergeCells", "mergeCell", "hyperlinks", "hyperlink", "si")
)
_LINK_ID = f"{{{REL_NS}}}id"


@collector_paused()
def read_xlsx(file: File) -> list[Sheet]:
    try:
        sheets = list(_sheets_of(file))
    except InputError:
        raise
    except Exception as failure:  # a damaged file fails in zlib, XML or openpyxl in countless ways
        raise InputError(error("workbook_damaged", file.place)) from failure
    compute_linked_headings(sheets)
    return sheets


def load_workbook(source: IO[bytes]) -> Any:
    """openpyxl's reader, with the list of sheets and the styles read, and nothing else."""
    reader: Any = ExcelReader(source, read_only=True, keep_links=False)
    reader.read_manifest()
    reader.read_workbook()
    apply_stylesheet(reader.archive, reader.wb)
    return reader


def _sheets_of(file: File) -> Iterator[Sheet]:
    reader = load_workbook(slimmed(file))
    archive = reader.archive
    listed = list(reader.parser.find_sheets())
    parts = [(entry, link.target) for entry, link in listed if "chartsheet" not in link.Type]
    # openpyxl passes over a sheet that names no part.
    if not parts or len(listed) < _sheets_listed(archive):
        raise InputError(error("workbook_damaged", file.place))
    shared = reader.package.find(SHARED_STRINGS)
    texts = elements_in(chunks_of(archive, shared.PartName[1:])) if shared else ()
    cells = CellReader(reader.wb, [text_in(text) for text in texts if text.tag == _SHARED_TEXT])
    for entry, part in parts:
        sheet = Sheet(replace(file.place, sheet=entry.name), is_hidden=entry.state != "visible")
        chunks = map(with_plain_rows_packed, chunks_of(archive, part))
        _fill(sheet, elements_in(chunks, _ROWS, _MERGES, _LINKS), cells, _addresses(archive, part))
        yield sheet


def _addresses(archive: ZipFile, part: str) -> dict[str, str]:
    """What a sheet's links lead to, by their ids."""
    path = get_rels_path(part)  # type: ignore[no-untyped-call]
    links: Any = get_dependents(archive, path) if path in archive.namelist() else ()
    return {link.Id: link.Target for link in links if link.TargetMode == "External"}


def _sheets_listed(archive: ZipFile) -> int:
    parts = [name for name in archive.namelist() if name.endswith("/workbook.xml")]
    return len(re.findall(rb"<(?:\w+:)?sheet\s", archive.read(parts[0]))) if parts else 0


def _fill(
    sheet: Sheet, elements: Iterable[Element], cells: CellReader, addresses: Mapping[str, str]
) -> None:
    number, merged = 0, []
    for element in elements:
        if element.tag == _ROW:
            stated = element.get("r")
            number = number + 1 if stated is None else _whole_number(stated)
            sheet.add_row(number, cells.cells_of(element))
            for column, formulas_address in cells.links.items():
                sheet.links[number, column] = formulas_address
            if element.get("hidden") in ("1", "true"):
                sheet.hidden_rows.add(number)
        elif element.tag == _MERGE:
            merged.append(CellRange(element.attrib["ref"]))
        elif element.tag == _LINK and (address := addresses.get(element.get(_LINK_ID, ""))):
            linked: Any = CellRange(element.attrib["ref"])
            inside = element.get("location")
            sheet.links[linked.min_row, linked.min_col] = address + (f"#{inside}" if inside else "")
    if merged:
        _fill_down(sheet, merged)


def _whole_number(text: str) -> int:
    """Some software numbers its rows as 1.0, 2.0 and so on."""
    if not (number := float(text)).is_integer():
        raise ValueError(text)
    return int(number)


def _fill_down(sheet: Sheet, ranges: Iterable[Any]) -> None:
    """A cell merged over several rows, such as one rank for a tie, holds for each of them."""
    filled = sorted(sheet.rows)
    reached: dict[int, int] = {}
    for column, first, last in sorted(
        (merged.min_col, merged.min_row, merged.max_row) for merged in ranges
    ):
        cell = sheet.rows.get(first, {}).get(column)
        # Ranges overlap only in a damaged file, where going over each again could take minutes.
        start = max(first, reached.get(column, 0))
        if cell is not None and start < last:
            reached[column] = last
            for number in filled[bisect(filled, start) : bisect(filled, last)]:
                sheet.rows[number][column] = cell
                sheet.merged_up.add((number, column))
