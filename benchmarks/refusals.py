"""What it costs to refuse a file that is far too large."""

import io
from collections.abc import Iterable
from itertools import repeat
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from benchmarks.measuring import cost_of
from matcher_lambda.formats.documents.market_document import ProgramDocument
from matcher_lambda.formats.sheets.writers.program_template import ProgramTemplate

_CELL = b'<c t="inlineStr"><is><t>Generated</t></is></c>'


def refusals(scratch: Path) -> None:
    """The whole of `mechinot check`, against checking a small workbook."""
    program = ProgramDocument(id="small", capacity=1)
    small = ProgramTemplate(None, program, {}, (), "en").write()
    (scratch / "small.xlsx").write_bytes(small)
    usual = cost_of("check", scratch / "small.xlsx")
    print(f"a small workbook: {usual.seconds:.2f} s, {usual.megabytes:.0f} MB")
    files = {
        "a zip bomb of 2 GB": _stuffed(small, repeat(b" " * 2**20, 2000)),
        "400,000 rows": _stuffed(small, repeat(b"<row>" + _CELL * 5 + b"</row>", 400_000)),
        "2,000,000 columns": _stuffed(small, [b"<row>", _CELL * 2_000_000, b"</row>"]),
        "a CSV of 400,000 rows": b"ID,Name\n"
        + b"".join(b"%d,Generated\n" % n for n in range(400_000)),
    }
    for name, content in files.items():
        (scratch / "large").write_bytes(content)
        cost = cost_of("check", scratch / "large", status=1)
        time, memory = cost.seconds / usual.seconds, cost.megabytes / usual.megabytes
        print(
            f"{name}: {cost.seconds:.2f} s (x{time:.1f}), {cost.megabytes:.0f} MB (x{memory:.1f})"
        )


def _stuffed(workbook: bytes, rows: Iterable[bytes]) -> bytes:
    out = io.BytesIO()
    with ZipFile(io.BytesIO(workbook)) as old, ZipFile(out, "w", ZIP_DEFLATED) as new:
        for name in old.namelist():
            before, mark, after = old.read(name).partition(b"</sheetData>")
            with new.open(name, "w", force_zip64=True) as member:
                member.writelines([before, *(rows if "sheet2" in name else ()), mark, after])
    return out.getvalue()
