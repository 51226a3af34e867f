"""The database keeps what is live, refuses a file that it would make worse, and is backed up."""

import shutil
import sqlite3
from contextlib import closing
from datetime import UTC, date, datetime, timedelta

import pytest
from filelock import FileLock

from infra.errors import UsageError
from infra.server.backups import back_up, backups_of, protect_newest
from infra.server.folder import FILE, DataFolder
from matcher_lambda.season.storage.refusals import StorageError

URL = "http://127.0.0.1:1"


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "data").mkdir()
    folder = DataFolder(tmp_path / "data", URL)
    yield folder
    folder.database.close()


def size_of(folder):
    return sum(path.stat().st_size for path in folder.path.iterdir())


def rows_in(path):
    with closing(sqlite3.connect(path)) as connection:
        return connection.execute("SELECT key, substr(content, 1, 2) FROM versions").fetchall()


def test_rewriting_an_object_takes_no_more_room(folder):
    for number in range(100):
        folder.data.write("summary", b"%02d" % number * 100_000)
    assert rows_in(folder.database.path) == [("summary", b"99")]
    assert size_of(folder) < 6_000_000


def test_a_folder_that_version_0_2_0_grew_shrinks_and_its_backup_holds_only_what_is_live(
    folder, tmp_path
):
    rows = [(key, str(n), b"%02d" % n * 50_000) for n in range(60) for key in ("kept", "deleted")]
    with folder.database.writing() as connection:
        query = "INSERT INTO versions VALUES (NULL, 'data', ?, ?, 0, ?)"
        connection.executemany(query, [*rows, ("deleted", None, None)])
    folder.database.copy_to(tmp_path / "copy")
    folder.database.shrink()
    assert rows_in(folder.database.path) == rows_in(tmp_path / "copy") == [("kept", b"59")]
    assert max(size_of(folder), (tmp_path / "copy").stat().st_size) < 300_000


@pytest.mark.parametrize("how", ["emptied", "deleted", "zeroed"])
def test_a_database_that_has_lost_its_data_is_refused_and_its_log_is_left_alone(
    folder, tmp_path, terminal, how
):
    folder.data.write("key", b"value")
    crashed = shutil.copytree(folder.path, tmp_path / "crashed")
    log = (crashed / f"{FILE}-wal").read_bytes()
    if how == "deleted":
        (crashed / FILE).unlink()
    else:
        (crashed / FILE).write_bytes(b"" if how == "emptied" else bytes(4096))
    assert (
        "Restore the latest backup"
        in terminal("serve", "--data", crashed, "--port=0", status=2).err
    )
    assert (crashed / f"{FILE}-wal").read_bytes() == log


def test_a_backup_beside_another_databases_log_is_refused_and_a_crashed_folder_is_not(
    folder, tmp_path
):
    folder.database.copy_to(tmp_path / "copy")
    folder.data.write("key", b"value")
    crashed, restored = (shutil.copytree(folder.path, tmp_path / name) for name in ("a", "b"))
    shutil.copy(tmp_path / "copy", restored / FILE)
    with pytest.raises(UsageError, match="another database"):
        DataFolder(restored)
    assert (restored / FILE).read_bytes() == (tmp_path / "copy").read_bytes()
    assert DataFolder(crashed).data.read("key").content == b"value"


def test_a_copy_of_the_stopped_server_is_refused_beside_a_later_starts_log(folder, tmp_path):
    folder.database.mark_start()
    folder.database.close()
    copy = folder.database.path.read_bytes()
    folder.database.mark_start()
    folder.data.write("key", b"value")
    crashed, restored = (shutil.copytree(folder.path, tmp_path / name) for name in ("a", "b"))
    (restored / FILE).write_bytes(copy)
    with pytest.raises(UsageError, match="another database"):
        DataFolder(restored)
    assert DataFolder(crashed).data.read("key").content == b"value"
    (restored / f"{FILE}-wal").unlink()
    DataFolder(restored).data.write("key", b"other")
    again = shutil.copytree(restored, tmp_path / "c")
    assert DataFolder(again).data.read("key").content == b"other"


def test_no_backup_is_lost_to_an_older_copy_or_to_another_site(folder, tmp_path):
    backups, older, other = (tmp_path / name for name in ("backups", "older", "other"))
    for path in (backups, older, other):
        path.mkdir()
    now = datetime(2030, 1, 1, 12, tzinfo=UTC)
    folder.database.remember("backups", str(backups))
    folder.database.copy_to(older / FILE)
    folder.data.write("key", b"42")
    back_up(folder.database, now.date())
    protect_newest(folder.database, backups, now)
    assert len(list(backups.iterdir())) == 1
    with pytest.raises(UsageError, match="another site"):
        protect_newest(DataFolder(other, URL).database, backups, now)

    restored = DataFolder(older).database
    protect_newest(restored, backups, now)
    back_up(restored, now.date())
    assert rows_in(backups / "mechinot-2030-01-01-replaced-120000.sqlite3") == [("key", b"42")]
    back_up(restored, date(2030, 1, 8))
    assert [path.name for path in backups.iterdir()] == ["mechinot-2030-01-08.sqlite3"]


def test_nothing_is_written_or_checkpointed_while_another_process_writes(folder, monkeypatch):
    monkeypatch.setattr("infra.server.database._PATIENCE_SECONDS", 0.01)
    with FileLock(folder.path / "writer.lock"):
        for change in (lambda: folder.data.write("key", b""), folder.database.rewrite):
            with pytest.raises(StorageError):
                change()
        assert folder.data.read("key") is None


def test_backups_are_rotated_and_other_files_are_left(folder, tmp_path):
    (backups := tmp_path / "backups").mkdir()
    (backups / "day-1.sqlite3").touch()
    assert backups_of(folder.database).is_overdue
    folder.database.remember("backups", str(backups))
    for hours in range(0, 240, 12):
        folder.data.write("key", b"%02d" % (hours // 12))
        back_up(folder.database, date(2030, 1, 1) + timedelta(hours=hours))
    names = sorted(path.name for path in backups.iterdir())
    assert names == [
        "day-1.sqlite3",
        *(f"mechinot-2030-01-{day:02}.sqlite3" for day in range(4, 11)),
    ]
    assert rows_in(backups / names[-1]) == [("key", b"19")]
    assert not backups_of(folder.database).is_overdue


def test_backups_go_outside_the_folder_and_are_not_replaced_by_those_of_an_empty_site(
    tmp_path, terminal
):
    def refusal(backups):
        return terminal("serve", "--data", tmp_path / "data", "--backups", backups, status=2).err

    assert "outside the data folder" in refusal(tmp_path / "data" / "backups")
    (tmp_path / "mechinot-2030-01-01.sqlite3").touch()
    assert "holds backups" in " ".join(refusal(tmp_path).split())
