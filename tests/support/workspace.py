"""A colleague at a program's workspace, through its routes."""

import io

import openpyxl

from tests.support.people import NAMES
from tests.support.world import Actor


class Colleague(Actor):
    @classmethod
    def of(cls, world, program_id, name=None):
        shared = world.program(program_id)
        link = name and shared.do("/team", {"name": name})["link"]
        return cls(world, link.partition("#")[2] if link else shared.token, shared.base)

    @property
    def contents(self):
        return self.get("/workspace").json["contents"]

    @property
    def rows(self):
        return {
            row["id"]: {f: c["value"] for f, c in row["cells"].items() if c["value"] is not None}
            for row in self.contents["rows"]
        }

    @property
    def unsubmitted(self):
        return len({own["row"] for own in self.get("/workspace/unsubmitted").json["changes"]})

    def send(self, row, field, value, seen=None):
        edit = {"row": row, "field": field, "value": value, "seen": [seen]}
        return self.post("/workspace/edits", {"edits": [edit]})

    def set(self, row, **values):
        """Edit with the workspace in view. An underscore in a field stands for a hyphen."""
        now = self.rows.get(row, {})
        if row and not now:
            values = {"listed": True, "name": NAMES.get(row)} | values
        fields = {name.replace("_", "-", 2): value for name, value in values.items()}
        edits = [
            {"row": row, "field": field, "value": value, "seen": [now.get(field)]}
            for field, value in fields.items()
        ]
        assert self.do("/workspace/edits", {"edits": edits})["conflicts"] == []

    def submit_workspace(self):
        submission = self.contents["submission"]
        report = self.do("/workspace/checks")["report"]
        answer = self.submit(report, replaces=submission["revision"] if submission else 0)
        assert answer.status_code == 200, answer.json

    def download(self, language="en"):
        content = self.request("GET", "/workspace.xlsx", **{"Accept-Language": language}).data
        return openpyxl.load_workbook(io.BytesIO(content))

    def changes_in(self, book):
        book.save(file := io.BytesIO())
        return self.post("/workspace/changes", {"ticket": self.upload(file.getvalue())})


def column_in(book, heading):
    return next(own for own in book["Candidates"].columns if own[0].value == heading)


def cell_in(book, id_, heading):
    ids = [own.value for own in column_in(book, "ID")]
    return column_in(book, heading)[ids.index(id_)]
