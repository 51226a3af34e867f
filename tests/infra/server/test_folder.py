"""The server's own storage, where it differs from S3."""

import sqlite3
from contextlib import closing, contextmanager
from datetime import timedelta

import pytest

from infra.errors import UsageError
from infra.server.folder import DataFolder
from tests.support.live import LiveWorld
from tests.support.people import A
from tests.support.sqlite_stack import sqlite_stack
from tests.support.world import http


def test_the_inbox_expires_and_nothing_else_does(tmp_path):
    store = DataFolder(tmp_path, "http://127.0.0.1").data
    for key in ("inbox/2030/uploads/a", "seasons/2030/season.json"):
        store.write(key, b"kept")
    store.expire("inbox/", timedelta(days=7))
    assert len(list(store.keys(""))) == 2
    store.expire("inbox/", timedelta(seconds=-1))
    assert [v.key for page in store.versions("") for v in page] == ["seasons/2030/season.json"]


def test_a_full_disk_gives_a_clear_error_and_no_receipt_and_loses_nothing(tmp_path):
    with sqlite_stack(tmp_path) as deployment:
        world = LiveWorld(deployment, []).with_season()
        me, database = world.candidate(A), deployment.data.database
        receipt = me.rank("galil").json["receipt"]
        posted, form = me.upload({"ranking": ["negev"]}, replaces=1), me.ticket(1)["upload"]
        with full(database):
            refused = me.submit_ticket(posted)
            upload = http.post(form["url"], form["fields"], files={"file": b"{}"})
            assert me.get().json["submission"]["receipt"] == receipt
        assert (refused.status_code, upload.status_code) == (507, 507)
        assert refused.json["problems"] == upload.json()["problems"]
        assert "disk is full" in refused.json["problems"][0]["message"]
        assert me.submit_ticket(posted).json["ranking"] == ["negev"]


@contextmanager
def full(database):
    """Each new version needs more pages than SQLite may use, as on a full disk."""

    def set_up(statement):
        database.close()
        with database.writing() as connection:
            connection.execute(statement)

    grow = "INSERT INTO facts VALUES ('ballast', zeroblob(10000000))"
    set_up(f"CREATE TRIGGER ballast AFTER INSERT ON versions BEGIN {grow}; END")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("infra.server.database._SETTINGS", ["max_page_count = 1"])
        database.close()
        yield
    set_up("DROP TRIGGER ballast")


def test_a_newer_or_a_damaged_file_is_left_alone(tmp_path):
    path = DataFolder(tmp_path, "http://127.0.0.1").database.path
    with closing(sqlite3.connect(path)) as connection:
        connection.execute("PRAGMA user_version = 2")
    with pytest.raises(UsageError, match="newer version"):
        DataFolder(tmp_path)
    (tmp_path / "other").mkdir()
    (tmp_path / "other" / path.name).write_text("Something else, and long enough to be read. " * 9)
    with pytest.raises(UsageError, match="not a database"):
        DataFolder(tmp_path / "other")
