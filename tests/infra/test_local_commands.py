import json
import os
import socket

import pytest

from infra.client import Client
from tests.support.command import Terminal, check_rehearsal, demo_running, mechinot
from tests.support.markets import document, program
from tests.support.shared import CASES
from tests.support.workbooks import edited_zip
from tests.support.world import http


def written(market, tmp_path):
    (tmp_path / "market.json").write_text(json.dumps(market))
    return tmp_path / "market.json"


@pytest.mark.slow
def test_a_rehearsal_keeps_every_key_of_a_market(tmp_path):
    market = json.loads((CASES / "every-key.json").read_text("utf-8"))["market"]
    check_rehearsal(written(market, tmp_path), tmp_path, "--mechanism", "da", "--choice", "2018")


@pytest.mark.slow
def test_a_rehearsal_takes_odd_ids_exactly_and_uses_an_explicit_lottery(tmp_path):
    ids = ["7", "007", "a/../b", "שם עם רווח", "39337423"]
    ranks = {**dict.fromkeys(ids, 1), "07": 0}
    market = document(dict.fromkeys(ids, ("x/y?",)), program("x/y?", 2, ranks))
    check_rehearsal(written({**market, "lottery": ids[::-1]}, tmp_path), tmp_path)


@pytest.mark.slow
def test_the_demo_prints_a_working_link_for_each_role_and_stops_cleanly(tmp_path):
    with demo_running(env=os.environ | {"TMPDIR": str(tmp_path)}) as links:
        site = links["Home"].removesuffix("/en/index.html")
        assert {http.get(link).status_code for link in links.values()} == {200}
        assert http.get(f"{site}/season.json").json()["kind"] == "demo"
        paths = {
            "Candidate": "candidate",
            "Program": "programs",
            "Council": "council/seasons/demo/counts",
        }
        for role, path in paths.items():
            with Client(site, links[role].partition("#")[2]) as client:
                state = client.get(path)
        assert (state["candidates"], state["troubled"]) == (203, [])
        assert next(iter(links)) == "Start"
        assert links["Candidate"] in http.get(links["Start"]).text
    with pytest.raises(ConnectionRefusedError):
        socket.create_connection(("127.0.0.1", int(site.rpartition(":")[2])))
    assert list(tmp_path.iterdir()) == []


@pytest.mark.slow
def test_a_rehearsals_audit_bundle_verifies_until_it_is_changed(tmp_path):
    market = document({"a": ["m"], "b": ["m"]}, program("m", 1, {"a": 1, "b": 2}), seed="mine")
    audit = tmp_path / "audit.zip"
    mechinot("rehearse", written(market, tmp_path), "--out", tmp_path / "r.json", "--audit", audit)
    assert "This is a rehearsal" in mechinot("verify", audit).stdout
    honest = audit.read_bytes()
    audit.write_bytes(edited_zip(honest, b'"b": null', b'"b": "m"'))
    assert "candidate b at m" in mechinot("verify", audit, status=1).stdout
    audit.write_bytes(edited_zip(honest, b'"mine"', b'"other"'))
    assert "does not fit the commitment" in mechinot("verify", audit, status=1).stdout


def test_a_port_in_use_is_named():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert f"Port {port} cannot be used" in mechinot("demo", "--port", port, status=2).stderr


@pytest.mark.parametrize("scale", ["0", "nan", "11"])
def test_a_demo_of_a_silly_size_is_refused(scale, monkeypatch, capsys):
    printed = Terminal(monkeypatch, capsys)("demo", "--scale", scale, status=2)
    assert "must be from 0.01 to 10" in printed.err


def test_site_build_writes_the_pages(tmp_path):
    mechinot("site", "build", "--out", tmp_path / "site")
    assert (tmp_path / "site" / "he" / "rank.html").is_file()
