"""Every input has a limit, and every answer is compressed and fits in Lambda's."""

import gzip
import io
import json
import tracemalloc
from zipfile import ZIP_DEFLATED, ZipFile

import pytest

from matcher_lambda import handlers
from matcher_lambda.api.sizes import require_within_limits
from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.problems import InputError
from tests.support.memory import MemoryWorld
from tests.support.people import A
from tests.support.world import Actor, codes


@pytest.fixture
def world():
    return MemoryWorld().with_season()


def test_a_field_that_nobody_gave_a_limit_has_one():
    class Inner(Document):
        words: dict[str, list[str]] | None

    class New(Document):
        inner: tuple[Inner, ...]

    require_within_limits({"inner": [{"words": {"a": ["x" * limits.TEXT_LENGTH]}}]}, New)
    for words in (["x" * (limits.TEXT_LENGTH + 1)], [""] * (limits.ITEMS + 1)):
        with pytest.raises(InputError, match=r"inner\[0\] > words > a"):
            require_within_limits({"inner": [{"words": {"a": words}}]}, New)


def test_many_pasted_rows_are_read(world):
    text = "".join(f"Name {n}\tx{n}\t{n + 1}\n" for n in range(1000))
    assert len(world.program("galil").do("/pastes", {"text": text})["rows"]) == 1000


def test_a_long_search_is_refused_and_a_long_statement_is_not(world):
    answer = world.council.post("/candidates/search", {"text": "1" * 60_000})
    assert (answer.status_code, codes(answer)) == (422, ["json_text_too_long"])
    assert world.council.get(f"/outbox?cause={'a' * 11_000}").status_code == 422
    usual = world.council.get("/settings").json["season"]["settings"]
    for privacy in ("x" * 50_000, {"he": "א" * 50_000}):
        asked = usual | {"privacy": privacy}
        usual = world.council.do("/settings", asked | {"seen": usual})["season"]["settings"]
        assert usual["privacy"] == privacy


@pytest.mark.parametrize("name", ["big.txt", "seasons/2031/season.json"])
def test_a_zip_bomb_is_refused_before_it_is_unpacked(world, name):
    file = io.BytesIO()
    with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr(name, b" " * 40_000_000)
        archive.writestr("seasons/2031/lottery.json", b"{}")
    tracemalloc.start()
    answer = Actor(world, world.council.token, "council/restore").submit(file.getvalue())
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (codes(answer), peak < 10_000_000) == (["not_a_backup"], True)


def edit(staff, row, field, value, seen=None):
    edits = [{"row": row, "field": field, "value": value, "seen": [seen]}]
    return staff.post("/workspace/edits", {"edits": edits})


def test_a_note_has_its_limit_and_notes_keep_no_rank_out(world, monkeypatch):
    monkeypatch.setattr(limits, "WORKSPACE_BYTES", 16 * 1000)
    staff = world.program("galil")
    edit(staff, A, "listed", True)
    assert codes(edit(staff, A, "note-", "x" * (limits.NOTE_LENGTH + 1))) == ["note_too_long"]
    longest = next(
        n for n in range(1000, 0, -20) if edit(staff, A, "note-", "x" * n).status_code == 200
    )
    assert 500 < longest < 1000
    assert edit(staff, A, "rank", "1").json["conflicts"] == []


def test_many_changes_come_in_several_answers(world, monkeypatch):
    monkeypatch.setattr(limits, "ANSWER_BYTES", 5000)
    staff, rows = world.program("galil"), "".join(f"A{n:07},Name {n},{n + 1}\n" for n in range(50))
    asked, changes, total = (
        {"ticket": staff.upload(f"ID,Name,Rank\n{rows}".encode(), name="w.csv")},
        [],
        1,
    )
    while len(changes) < total:
        answer = staff.post(f"/workspace/changes?skip={len(changes)}", asked).json
        changes, total = changes + answer["changes"], answer["total"]
        assert len(answer["changes"]) < 50
    assert len({(own["row"], own["field"]) for own in changes}) == len(changes) == 150


def test_an_answer_is_compressed_for_whoever_asks(world):
    plain, packed, refused = (
        world.council.request("GET", "/settings", **{"Accept-Encoding": own})
        for own in ("", "br, gzip", "gzip;q=0")
    )
    assert (gzip.decompress(packed.data), refused.data) == (plain.data, plain.data)
    assert (packed.headers["Content-Encoding"], packed.headers["Vary"]) == (
        "gzip",
        "Accept-Encoding",
    )


def test_lambda_names_an_answer_that_it_could_not_send(monkeypatch):
    class Huge:
        def api(self, *_):
            return {"statusCode": 200, "body": "א" * 1_100_000}

    monkeypatch.setattr(handlers, "_on_aws", lambda **_: Huge())
    answer = handlers.api({}, None)
    assert (answer["statusCode"], json.loads(answer["body"])["problems"][0]["code"]) == (
        413,
        "answer_too_large",
    )
