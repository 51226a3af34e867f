"""Markets of tables, as folders, workbooks and uploads. The district's people are generated."""

import csv
import io
import json
from base64 import b64encode

from tests.support.shared import DISTRICT
from tests.support.workbooks import workbook

EXPECTED = json.loads((DISTRICT / "expected.json").read_text("utf-8"))
TABLES = {path.stem: path.read_text("utf-8") for path in (DISTRICT / "tables").iterdir()}


def as_folder(folder, tables):
    folder.mkdir(exist_ok=True)
    for name, text in tables.items():
        (folder / f"{name}.csv").write_text(text, "utf-8")
    return folder


def as_workbook(tables):
    def typed(text):
        return float(text) if text.replace(".", "", 1).isdigit() else text or None

    rows = {name: csv.reader(io.StringIO(text)) for name, text in tables.items()}
    return workbook({n.title(): [list(map(typed, row)) for row in own] for n, own in rows.items()})


def as_upload(tables):
    pairs = ((f"{name}.csv", b64encode(text.encode()).decode()) for name, text in tables.items())
    return {"files": [{"name": name, "base64": content} for name, content in pairs]}


def review(world, content, **read_as):
    """The body with which to load it, the check's answer, and what it would change."""
    posted = {"ticket": world.council.upload(content, name="market", at="/market")}
    posted |= {"read_as": read_as}
    checked = world.council.do("/market/checks", posted)
    job = world.council.do("/market/changes", posted)
    return posted, checked, world.council.get(f"/market/changes/{job['id']}").json


def load(world, content, **read_as):
    job = world.job(world.council.do("/market/submissions", review(world, content, **read_as)[0]))
    assert job["state"] == "done", job
    return job
