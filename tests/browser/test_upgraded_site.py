"""After an upgrade, today's pages read the old `season.json` until the season next changes."""

import sqlite3
from contextlib import closing

from playwright.sync_api import expect

from tests.support.shared import ROOT
from tests.support.workbooks import members_of


def test_the_public_pages_take_what_version_0_2_0_published(site):
    kept = members_of((ROOT / "tests/releases/served-0.2.0/served.zip").read_bytes())
    with closing(sqlite3.connect(":memory:")) as backup:
        # Only a file can be in WAL mode, which bytes 18 and 19 declare.
        backup.deserialize(kept["backup.sqlite3"][:18] + b"\1\1" + kept["backup.sqlite3"][20:])
        query = "SELECT content FROM versions WHERE key = 'season.json' ORDER BY id DESC"
        [published] = backup.execute(query).fetchone()
    site.deployment.site.publish("season.json", published, "application/json", "no-cache")

    for name in ("index", "programs", "questions", "lost"):
        expect(site.open(name).locator("#council-name")).to_have_text("Test Council")
    about = site.open("about")
    about.goto(f"{about.url}?program=galil")
    expect(about.locator("#about-name")).to_have_text("Galil")
