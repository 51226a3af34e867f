"""The council's work from the command line."""

import json
import os

import pytest

from infra.client import Client
from infra.local.outbox import Outbox, paragraphs_of
from infra.local.stack import local_stack
from matcher_lambda.season.jobs.queue import queue_of
from matcher_lambda.season.state.members import admit_member
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.refusals import TooManyError
from tests.support import people
from tests.support.command import mechinot
from tests.support.live import wait_for_courier, wait_until
from tests.support.markets import program
from tests.support.people import A, B, C
from tests.support.shared import DISTRICT


class Desk:
    """A member at a terminal."""

    def __init__(self, deployment, outbox, terminal):
        self.site_url, self._terminal = deployment.site_url, terminal
        self._deployment, self._outbox = deployment, outbox

    @property
    def mail(self):
        wait_for_courier(self.stored)
        return self._outbox.mail

    @property
    def stored(self):
        return Season.load(self._deployment, "2030")

    def run(self, *arguments, status=0):
        out, err = self._terminal(*arguments, status=status)
        return err if status else json.loads(out or "null")

    def __call__(self, *arguments, status=0):
        return self.run("season", *arguments, status=status)

    def client(self, link):
        return Client(self.site_url, link.partition("#")[2])


@pytest.fixture
def write(tmp_path):
    def write(name, content):
        text = content if isinstance(content, str) else json.dumps(content)
        (tmp_path / name).write_text(text, "utf-8")
        return name

    return write


@pytest.fixture
def season(tmp_path, monkeypatch, terminal, write):
    outbox = Outbox()
    with local_stack(now=lambda: people.START, outbox=outbox) as deployment:
        link = admit_member(deployment, "Test Member").link(deployment.site_url, "en")
        monkeypatch.setenv("MECHINOT_LINK", link)
        monkeypatch.chdir(tmp_path)
        desk = Desk(deployment, outbox, terminal)
        desk("create", write("season.json", people.new_season()))
        desk("roster", write("roster.csv", people.ROSTER))
        yield desk


@pytest.mark.slow
def test_a_season_from_creation_to_erasure(season, write, tmp_path):
    season("submit", write("galil.json", people.REPORTS["galil"]), "--program", "galil")
    for candidate_id in (A, B):
        season("submit", "galil", "negev", "--candidate", candidate_id)
    assert len(season("candidates", "--group", "ranked-missing")) == 2
    dry = season("dry-run")
    season("close")
    assert "golan, negev" in season("run", status=2)
    review = season("run", "--without", "golan", "--without", "negev")
    assert {run["id"] for run in season("runs")} == {review["id"], dry["id"]}
    assert season("diff", dry["id"], review["id"]) == {"changed": []}
    assert "--yes" in season("release", review["id"], status=2)
    season("release", review["id"], "--yes")
    assert "was full" in season("explain", "--candidate", B, "--program", "galil")["sentences"][1]
    assert season("aftermarket")["free"]["galil"] == 1
    for file in ("audit.zip", "backup.zip", "links.csv", "report.html", "report.xlsx"):
        season("export", file, "--out", file)
    season("export", "inquiry.html", "--out", "inquiry.html", "--program", "galil")
    season("export", "anonymised.json", "--out", "anonymised.json")
    assert B in (tmp_path / "inquiry.html").read_text("utf-8")
    assert A not in (tmp_path / "anonymised.json").read_text("utf-8")
    mechinot("verify", tmp_path / "audit.zip")
    season("erase", "2030", "--yes")
    season("restore", "backup.zip")
    assert {"release", "restore"} <= {entry["what"] for entry in season("--season", "2030", "log")}


def test_setting_up(season, write):
    assert season("settings", write("s.json", {"mechanism": "stable"}))["mechanism"] == "stable"
    assert season("settings")["title"] == "Test Season"
    assert "mechanism" in season("settings", write("s.json", {"mechanism": "x"}), status=2)
    lists = {"schools": ["North High"], "cities": {"Haifa": "Coast"}}
    season("lists", write("lists.json", lists))
    assert season("lists") == {"format": 1, **lists}
    season("programs", write("p.csv", "ID,Name,Email\narava,Arava,arava@example.org\n"))
    season("programs", write("p.json", {"programs": [{"id": "carmel", "name": "Carmel"}]}))
    assert [one["id"] for one in season("programs")][-2:] == ["arava", "carmel"]
    season("create", write("next.json", people.new_season("2031")))
    assert season("status")["season"]["id"] == "2031"
    season("--season", "2030", "make-current")
    assert season("status")["candidates"] == len(people.NAMES)


def test_looking_after_people(season, write):
    assert season("candidate", A, write("a.json", {"name": "Test Other"}))["name"] == "Test Other"
    assert season("candidate", A)["email"] == "alef@example.org"
    first = season("link", "--candidate", A)["link"]
    season("link", "revoke", "--candidate", A)
    assert season("link", "show", "--candidate", A)["link"] != first
    season("link", "resend", "--program", "negev")
    assert [mail["To"] for mail in season.mail] == ["negev@example.org"]
    assert "no program" in season("link", "--program", "nowhere", status=2).lower()
    season("submit", "galil", "--candidate", A)
    season.mail.clear()
    season("mail", "reminder", "--to", "candidates", "--yes")
    assert season("outbox", "--resend")["counts"]["in_line"] == 0
    assert len(season.mail) == len(people.NAMES) - 1
    season("submit", write("n.json", program("negev", 1, {C: 0})), "--program", "negev")
    [negev] = (one for one in season("programs") if one["id"] == "negev")
    with season.client(season("link", "--program", "negev")["link"]) as staff:
        staff.post(f"programs/{negev['handle']}/messages", {"kind": "reserved", "candidates": [C]})
    assert [len(one["promises"]) for one in season("programs")] == [0, 0, 1]
    season("lift", C, "--program", "negev")
    assert [len(one["promises"]) for one in season("programs")] == [0, 0, 0]
    assert "--yes" in season("erase-candidate", B, status=2)
    season("erase-candidate", B, "--yes")
    assert season("status")["candidates"] == len(people.NAMES) - 1


def test_a_column_is_listed_and_removed(season, write):
    season("roster", write("more.csv", f"ID,Stream\n{A},arts\n"))
    assert "--yes" in season("columns", "--remove", "Stream", status=2)
    assert season("columns")["columns"] == ["Stream"]
    assert season("columns", "--remove", "Stream", "--yes")["columns"] == []
    assert "Stream" not in season("candidate", A)["attributes"]


def test_a_dispute_is_listed_and_settled(season):
    form = {"name": "Test Vav", "id": A, "email": "vav@example.org", "gender": "male"}
    with Client(season.site_url, "") as visitor:
        visitor.post("visitor/registration", form | {"school": "S", "city": "C"})
    [link] = (text for text in paragraphs_of(season.mail[-1]) if text.startswith("http"))
    with season.client(link) as claimant:
        claimant.post("claim")
    [dispute] = season("disputes")["disputes"]
    assert "--for" in season("disputes", dispute["claim"], status=2)
    season("disputes", dispute["claim"], "--for", "claimant", "--yes")
    assert season("candidate", A)["name"] == "Test Vav"


def test_extending_sealing_and_taking_both_back(season):
    assert "--everyone" in season("extend", "2030-01-20T23:59+02:00", status=2)
    assert "one workbook" in season("submit", "a.csv", "b.csv", "--program", "galil", status=2)
    assert season("extend", "2030-01-20T23:59+02:00", "--everyone")["deadline"].startswith(
        "2030-01-20"
    )
    season("extend", "2030-01-22T12:00+02:00", "--candidate", A)
    assert [season(step)["phase"] for step in ("close", "reopen", "close")] == [
        "closed",
        "open",
        "closed",
    ]
    without = [f"--without={id_}" for id_ in people.REPORTS]
    assert "extension" in season("seal", *without, status=2)
    season("extend", "none", "--candidate", A)
    assert season("seal", *without) == {"phase": "sealed"}
    assert season("unseal", "--yes") == {"phase": "closed"}


def test_a_deadline_that_passes_later_dates_takes_them_along(season, write):
    dates = {"deadline": "01-10", "results_expected": "01-12", "confirm_by": "01-20"}
    season("settings", write("s.json", {k: f"2030-{day}T12:00:00Z" for k, day in dates.items()}))

    def days_after_extending_to(day):
        settings = season("extend", f"2030-{day}T12:00:00Z", "--everyone")
        return [settings[name][5:10] for name in dates]

    assert days_after_extending_to("01-11") == ["01-11", "01-12", "01-20"]
    assert days_after_extending_to("01-14") == ["01-14", "01-15", "01-23"]


def test_a_failed_job_is_listed_and_resumed(season, monkeypatch):
    wait_until(lambda: not queue_of(season.stored).jobs)
    with monkeypatch.context() as patch:
        patch.setattr("matcher_lambda.season.enrolment.readiness.reports_in_force", _refuse)
        season("candidates", status=1)
    [job] = season("resume")["troubled"]
    assert season("resume", job["id"])["state"] == "done"
    assert season("resume") == {"troubled": []}


def _refuse(*_):
    raise TooManyError("busy")


def test_members_are_admitted_and_dismissed(season):
    for flag, role in (("--help-desk", "help_desk"), ("--full", "full")):
        assert season.run("council", "admit", "Test Second", flag)["role"] == role
    link = season.run("council", "admit", "Test Second")["link"]
    assert len(season.run("council", "--link", link, "members")["members"]) == 2
    season.run("council", "dismiss", "Test Second")
    assert season.run("council", "members") == {"members": ["Test Member"], "help_desk": []}
    assert "link" in season.run("council", "--link", link, "members", status=2)


def test_a_command_without_a_link_says_how_to_give_one():
    environment = {key: value for key, value in os.environ.items() if key != "MECHINOT_LINK"}
    assert "--link" in mechinot("season", "status", status=2, env=environment).stderr


def test_repairs(season, write):
    new, right = "990000044", "990000051"
    report = {"program": program("negev", 1, {A: 0}), "names": {A: people.NAMES[C]}}
    season("submit", write("negev.json", report), "--program", "negev")
    assert [one["likely"][0]["id"] for one in season("doubts")["entries"]] == [C]
    season("entry", "move", A, "--program", "negev", "--to", C, "--yes")
    assert season("erase-candidate", C, "--review")["reports"][0]["program"] == "negev"
    season("add-candidate", write("new.json", {"id": new, "name": "Test He"}))
    assert season("change-id", new, right, "--yes")["state"] == "done"
    assert season("merge", right, "--into", B, "--yes")["state"] == "done"
    assert season("withdraw", B, "--yes")["withdrawn"]
    assert not season("withdraw", B, "--undo", "--yes")["withdrawn"]
    assert season("disputes", "--accept-plain", "--yes")["disputes"] == []
    assert "not out yet" in season("cancel-correction", "--yes", status=2)


def test_seats_and_a_round_after_the_match(season, write, tmp_path):
    for program_id, report in people.REPORTS.items():
        season("submit", write("report.json", report), "--program", program_id)
    for candidate_id, ranking in people.RANKINGS.items():
        season("submit", *ranking, "--candidate", candidate_id)
    season("close")
    season("release", season("run")["id"], "--yes")
    past = {"confirm_by": "2030-01-01T00:00:00Z", "waiting_lists": True}
    season("settings", write("s.json", past))
    assert season("seat", B, "--waits")["above"] == ["galil"]
    assert season("seat", C, "--extend-until", "2030-02-01T00:00+02:00")["status"] == "unconfirmed"
    season("notify", "confirm", "--yes")
    assert "--yes" in season("lapse", status=2)
    assert [one["id"] for one in season("lapse", "--yes")] == [A]
    assert season("round", "open")["state"] == "open"
    season("round", "release", season("round", "run")["id"], "--yes")
    assert season("round", "status")["released"][0]["moved_up"] == 1
    season("allow", "golan", "--extra-seats", 1)
    assert season("place", people.D, "golan", "--yes")["seat"] == "golan"
    seats = {one["id"]: one["seat"] for one in season("placements")["people"]}
    assert seats == {A: "negev", B: "galil", C: "galil", people.D: "golan"}
    season("export", "placements.csv", "--out", "list.csv", "--program", "golan")
    assert people.D in (tmp_path / "list.csv").read_text("utf-8")


@pytest.mark.slow
def test_loading_a_market_first_says_what_it_would_change(season):
    assert "--yes" in season("load", DISTRICT / "tables", status=2)
    assert len(season("programs")) == 3
    loaded = season("load", DISTRICT / "tables", "--yes")
    assert (loaded["changes"]["lists"]["counts"]["added"], loaded["job"]["state"]) == (60, "done")
    assert ("account" in loaded, "added" in loaded["changes"]["people"]) == (False, False)
    reviewed = season("load", DISTRICT / "market.json", "--review")
    again = reviewed["changes"]
    assert ("account" in reviewed, again["people"]["added"]) == (True, [])
    assert [again[part]["counts"]["unchanged"] for part in ("lists", "reports")] == [60, 4]
