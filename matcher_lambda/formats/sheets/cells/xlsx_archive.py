"""Check a workbook's size, drop its empty rows and even out its dialect, before any parsing.

Parsing is what takes time and memory. A zip bomb or an oversize sheet must be refused without it,
and a sheet that is formatted down to its millionth row must not pay for it.
"""

import io
import re
from collections.abc import Iterator
from typing import IO
from zipfile import ZipFile

from openpyxl.xml.constants import REL_NS, SHEET_MAIN_NS

from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.files import File
from matcher_lambda.formats.input.problems import InputError, error

# An empty row is dropped only before a row that states its own number, since a row that does not is
# numbered by counting.
_EMPTY_ROW = re.compile(
    rb"<row [^<>]*+(?:(?<=/)>|>(?:<c [^<>]*+(?:(?<=/)>|></c>))*+</row>)(?=<row r=)"
)
_CHUNK_BYTES = 4 * limits.MEGABYTE
_MANIFEST = "[Content_Types].xml"
_REFERENCE = re.compile(rb"""\b(?:Target|PartName)=["'][^"']*""")
# A link to the web is no part's name, and its case matters.
_INNER_TAG = re.compile(rb"""<(?![^<>]*TargetMode=["']External)[^<>]*>""")
# Strict Open XML differs from the usual kind in its namespaces, and in dates that openpyxl reads.
_USUAL_NAMESPACES = {
    b"http://purl.oclc.org/ooxml/spreadsheetml/main": SHEET_MAIN_NS.encode(),
    b"http://purl.oclc.org/ooxml/officeDocument/relationships": REL_NS.encode(),
}


def slimmed(file: File) -> io.BytesIO:
    """The same workbook, uncompressed, without the rows that hold only formatting.

    Its parts get lower-case names, since a file may use any case and openpyxl needs an exact one.
    """
    result = io.BytesIO()
    with ZipFile(io.BytesIO(file.content)) as archive, ZipFile(result, "w") as slim:
        members = {_usual_name(member.filename): member for member in archive.infolist()}
        if _MANIFEST not in members or "xl/workbook.bin" in members:
            raise InputError(error("old_format", file.place))
        # zipfile never inflates a member past its declared size.
        if sum(member.file_size for member in members.values()) > limits.UNZIPPED_BYTES:
            megabytes = limits.UNZIPPED_BYTES // limits.MEGABYTE
            raise InputError(error("unzipped_too_large", file.place, megabytes=megabytes))
        # Sheets first: if one is oversize, nothing else needs unzipping.
        for name in sorted(members, key=lambda name: "worksheets/" not in name):
            with archive.open(members[name]) as source, slim.open(name, "w") as target:
                if name == _MANIFEST or name.endswith(".rels"):
                    target.write(_with_usual_references(b"".join(_chunks(source))))
                else:
                    is_sheet = "worksheets/" in name
                    target.writelines(_slim_sheet(source, file) if is_sheet else _chunks(source))
    return result


def _usual_name(name: str) -> str:
    name = name.replace("\\", "/").lstrip("/").lower()
    return _MANIFEST if name == _MANIFEST.lower() else name


def _with_usual_references(xml: bytes) -> bytes:
    def lowered(found: re.Match[bytes]) -> bytes:
        attribute, _, name = found[0].partition(b"=")
        return attribute + b"=" + name.replace(b"\\", b"/").lower()

    return _INNER_TAG.sub(lambda tag: _REFERENCE.sub(lowered, tag[0]), xml)


def _slim_sheet(source: IO[bytes], file: File) -> Iterator[bytes]:
    filled_rows = 0
    for chunk in _chunks(source):
        chunk = _EMPTY_ROW.sub(b"", chunk)
        # A row that straddles two chunks goes uncounted here; parsing counts exactly.
        pieces = chunk.split(b"row>")
        filled = [piece.count(b"</v>") + piece.count(b"</is>") for piece in pieces]
        filled_rows += sum(b"v>" in row or b"is>" in row for row in pieces[1:])
        if filled_rows > limits.FILLED_ROWS:
            raise InputError(error("too_many_rows", file.place, limit=limits.FILLED_ROWS))
        if max(filled) > limits.FILLED_COLUMNS:
            raise InputError(error("too_many_columns", file.place, limit=limits.FILLED_COLUMNS))
        yield chunk


def _chunks(source: IO[bytes]) -> Iterator[bytes]:
    chunk = source.read(_CHUNK_BYTES)
    for strict, usual in _USUAL_NAMESPACES.items():
        chunk = chunk.replace(strict, usual)
    while chunk:
        yield chunk
        chunk = source.read(_CHUNK_BYTES)
