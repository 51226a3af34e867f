"""Check a workbook's size, and drop its empty rows, before any XML is parsed.

Parsing is what takes time and memory. A zip bomb or an oversize sheet must be refused without it,
and a sheet that is formatted down to its millionth row must not pay for it.
"""

import io
import re
from collections.abc import Iterator
from typing import IO
from zipfile import ZipFile

from matcher_lambda.formats import limits
from matcher_lambda.formats.files import File
from matcher_lambda.formats.problems import InputError, error

# Only before a row that states its own number, since one that does not is numbered by counting.
_EMPTY_ROW = re.compile(
    rb"<row [^<>]*+(?:(?<=/)>|>(?:<c [^<>]*+(?:(?<=/)>|></c>))*+</row>)(?=<row r=)"
)
_CHUNK_BYTES = 4 * limits.MEGABYTE


def slimmed(file: File) -> io.BytesIO:
    """The same workbook, uncompressed, without the rows that hold only formatting."""
    result = io.BytesIO()
    with ZipFile(io.BytesIO(file.content)) as archive, ZipFile(result, "w") as slim:
        members = {member.filename: member for member in archive.infolist()}
        if "[Content_Types].xml" not in members or "xl/workbook.bin" in members:
            raise InputError(error("old_format", file.place))
        # zipfile never inflates a member past its declared size.
        if sum(member.file_size for member in members.values()) > limits.UNZIPPED_BYTES:
            megabytes = limits.UNZIPPED_BYTES // limits.MEGABYTE
            raise InputError(error("unzipped_too_large", file.place, megabytes=megabytes))
        # Sheets first: if one is oversize, nothing else needs unzipping.
        for name in sorted(members, key=lambda name: "worksheets/" not in name):
            with archive.open(members[name]) as source, slim.open(name, "w") as target:
                is_sheet = "worksheets/" in name
                target.writelines(_slim_sheet(source, file) if is_sheet else _chunks(source))
    return result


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
    while chunk := source.read(_CHUNK_BYTES):
        yield chunk
