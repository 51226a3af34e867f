"""A CSV file's cells are the same, whether they are asked for by row or by column."""

import csv
import io
from random import Random

import pytest

from matcher_lambda.formats.input.files import File
from matcher_lambda.formats.input.problems import InputError
from matcher_lambda.formats.sheets.cells.csv_file import read_csv
from matcher_lambda.formats.sheets.cells.sheet import text_cell

PLAIN = ["", "", " ", "7", "007", "123456782", "Dana  Levi ", "a,b", "שלום"]
ODD = ["#N/A", "ditto", "two\nlines", "????"]


@pytest.mark.parametrize("texts", [PLAIN, PLAIN + ODD], ids=["plain", "odd"])
def test_ragged_rows_keep_their_cells(texts):
    for seed in range(200):
        random, file = Random(seed), io.StringIO()
        typed = [random.choices(texts, k=random.randrange(6)) for _ in range(random.randrange(9))]
        csv.writer(file).writerows([["ID"], *typed])
        filled = (
            {at: text_cell(raw) for at, raw in enumerate(row, 1) if raw.strip()}
            for row in [["ID"], *typed]
        )
        expected = {number: cells for number, cells in enumerate(filled, 1) if cells}

        sheet = read_csv(File("a.csv", file.getvalue().encode()), ",")

        assert sheet.columns == {at for cells in expected.values() for at in cells}
        for at in range(1, 8):
            column = [cells[at].text if at in cells else "" for cells in expected.values()]
            assert sheet.rows.part(1, 4).texts_at(at) == column[1:4]
            assert sheet.rows.texts_at(at) == column
        assert dict(sheet.rows) == expected
        assert [n for n in range(12) if n in sheet.rows] == list(expected)


@pytest.mark.parametrize("wrong", ['3,"never closed', '3,",\n4,"'])
def test_a_fault_of_quotes_names_its_row(wrong):
    with pytest.raises(InputError) as refusal:
        read_csv(File("a.csv", f'ID,Name\n\n2,"two\nlines"\n{wrong}\n'.encode()), ",")
    assert [(own.code, own.place.row) for own in refusal.value.problems] == [("csv_quotes", 4)]
