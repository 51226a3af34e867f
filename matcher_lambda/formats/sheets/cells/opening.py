"""Open a spreadsheet by what it holds, whatever its name says."""

from matcher_lambda.formats.input.encodings import Encoding
from matcher_lambda.formats.input.files import File
from matcher_lambda.formats.input.problems import InputError, error
from matcher_lambda.formats.sheets.cells.csv_file import read_csv
from matcher_lambda.formats.sheets.cells.sheet import Sheet

# The last three cannot be read. They are listed so that such a file is refused, with advice on how
# to save it, and is never skipped.
SUFFIXES = frozenset({".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods", ".numbers"})

_ZIP = b"PK"
# The container of both the old .xls format and password-protected .xlsx files.
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")
_NOT_SHEETS = (b"%PDF", b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"{\\rtf")
_MARKUP = (b"<html", b"<!doctype", b"<?xml", b"<table")


def open_sheets(file: File, encoding: Encoding | None = None) -> list[Sheet]:
    content = file.content
    if content.startswith(_ZIP) and content[2:4] in (b"\x03\x04", b"\x05\x06"):
        from matcher_lambda.formats.sheets.cells.xlsx import read_xlsx  # it is slow to load

        return read_xlsx(file)
    if content.startswith(_COMPOUND_FILE):
        raise InputError(error("password" if _ENCRYPTED in content else "old_format", file.place))
    if content[:200].lstrip(b"\xef\xbb\xbf \r\n").lower().startswith(_MARKUP):
        raise InputError(error("old_format", file.place))
    if content.startswith(_NOT_SHEETS):
        raise InputError(error("not_text", file.place))
    return [read_csv(file, chosen=encoding)]
