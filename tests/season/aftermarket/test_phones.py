"""The group and the final list have their members' own phones, after the columns that they had."""

import csv
import io

import openpyxl
import pytest

from tests.support.people import A, D

pytestmark = pytest.mark.in_memory

PHONES = f"ID,Phone,Mother's phone\n{A},050-234-5678,052-999-8877\n{D},054-111-2233,\n".encode()


def rows_of(content):
    return [list(row) for row in openpyxl.load_workbook(io.BytesIO(content)).worksheets[0].values]


def files_of(world):
    return [
        rows_of(world.program("galil").get("/result.xlsx").data),
        rows_of(world.export("placements.xlsx")),
        list(csv.reader(io.StringIO(world.export("placements.csv").decode("utf-8-sig")))),
    ]


def test_a_members_own_phone_is_added_last_and_nobody_elses(world):
    before = files_of(world.played_out())
    world.council.do("/unseal")
    world.import_roster(PHONES)
    world.run()
    world.release()
    phone, staff = world.card(A)["contacts"]["phone"], world.program("galil")
    group = staff.get("/aftermarket/group").json["group"]
    assert [(one["phone"], one["whatsapp"]) for one in group] == [
        (phone, "https://wa.me/972502345678"),
        (None, None),
    ]
    for old, new in zip(before, files_of(world), strict=True):
        assert [row[:-1] for row in new] == old
        assert [row[-1] for row in new[1:] if row[-1]] == [phone]
    assert rows_of(world.export("placements.xlsx", program="negev"))[0] == before[1][0]
