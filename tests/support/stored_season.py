"""`python -m tests.support.stored_season FOLDER` keeps what a release stores and answers.

Run it once, for each release that stores anything new. The folder is never changed afterwards.
"""

import json
import sys
from pathlib import Path
from string import Formatter
from tempfile import TemporaryDirectory
from types import SimpleNamespace
from unittest.mock import patch

import typer

import matcher_lambda
from infra.cli.app import app
from infra.local.storage import moto_running, use_dummy_aws
from matcher_lambda.api.app import create_api
from matcher_lambda.season.delivery.bounces import note_bounce
from matcher_lambda.version import VERSION
from matcher_lambda.wording import area
from portal.app import PAGES
from tests.support.authenticator import CODES, Phone
from tests.support.bodies import FACTS, PAGE, WORDS
from tests.support.command import mechinot
from tests.support.every_route import play_the_year
from tests.support.people import NAMES, A, B, C, D, new_season
from tests.support.pictures import picture
from tests.support.stored_answers import answers_of, answers_to
from tests.support.stored_server import served_archive
from tests.support.tables import as_workbook, load
from tests.support.translating import RIGHT_TO_LEFT, filled
from tests.support.whole_season import play_whole_season
from tests.support.workbooks import zipped
from tests.support.workspace import Colleague
from tests.support.world import SITE_URL, World

# Stored problems and acts name their messages, and fill these messages' blanks.
_STORED_AREAS = ("act", "advice", "fault", "problem", "refusal")
_TABLES = {
    "programs": "ID,Seats,Priority\n"
    "galil,2,Sibling; Km (lowest first)\nnegev,1,Grade (highest first)\n",
    "candidates": "ID,Name,Sibling,Km,Grade,Choice 1,Choice 2\n"
    f"{A},{NAMES[A]},no,1,70,galil,negev\n{B},{NAMES[B]},yes,9,80,galil,negev\n"
    f"{C},{NAMES[C]},no,2,90,galil,negev\n{D},{NAMES[D]},no,3,60,negev,galil\n",
}
_OFFICE_ROSTER = f"Code,Pupil,Sex,Status\n{A},Test Alef,2,In\n{B},Test Bet,1,Cancelled\n"
_HOW_TO_READ = (
    *("--kind=roster", "--column=Code=id", "--column=Pupil=name", "--column=Sex=values:gender"),
    *("--value=Sex:1=male", "--value=Sex:2=female", "--leave-out=Status=Cancelled"),
    "--encoding=utf-8",
)


def blanks_of_messages():
    return {
        f"{name}.{code}": sorted({blank for _, blank, _, _ in parts if blank})
        for name in _STORED_AREAS
        for code, texts in area(name).items()
        for parts in [Formatter().parse(" ".join(texts.values()))]
    }


def public_names(world):
    rules = create_api(world.deployment).url_map.iter_rules()
    routes = [f"{verb} {rule}" for rule in rules for verb in rule.methods & {"GET", "POST"}]
    commands, pages = _commands(typer.main.get_command(app)), (f"{name}.html" for name in PAGES)
    return sorted([*matcher_lambda.__all__, *routes, *commands, *pages])


def _commands(command, path="mechinot"):
    yield path
    yield from (f"{path} {flag}" for one in command.params for flag in one.opts if "--" in flag)
    for name, inner in getattr(command, "commands", {}).items():
        yield from _commands(inner, f"{path} {name}")


def _play_everything(world):
    council = world.council
    for candidate_id in (B, C):
        world.candidate(candidate_id).do("/applications", {"program": "negev"})
    dana = Colleague.of(world, "negev", "Test Dana")
    dana.set(B, **{"note_Test Dana": "A generated note", "status": "suitable", "checkin_1": "came"})
    world.register("Test Zayin", "990000069", "zayin@example.org", phone="050-234-5678")
    world.import_roster(f"ID,Phone\n{B},052-345-6789\n".encode())
    play_the_year(world)
    world.candidate(C).do("/aftermarket/seeking", {"seeking": True})
    world.erase("990000069")
    council.do("/banner", {"banner": {"text": "A generated banner"}})
    signed_in = Phone(world, "Fourth Member").signed_in(steps_ahead=1)
    for is_required in (True, False):
        signed_in.do(f"{CODES}/rule", {"required": is_required})
    bounced = world.season.candidate(B).handle
    note_bounce(world.season, "bet@example.org", "bounced", bounced, "link")
    for path in ("/readiness", "/placements"):
        council.do(path)
    for path in ("/programs/unsubmitted", "/log"):
        council.get(path)
    dana.get("/workspace")


def _play_a_loaded_market(world):
    """Its programs order by rules. Returns the files that its council keeps."""
    world.season_id, market = "2028", as_workbook(_TABLES)
    new = new_season("2028", publish_rules=True) | {"programs": []}
    world.council.do("/api/council/seasons", new)
    load(world, market)
    world.council.do("/close")
    world.council.do("/run")
    assert world.release()["state"] == "done"
    return {"market.xlsx": market, "audit-rule.zip": world.export("audit.zip", run="official-1")}


def _furnish(world):
    """Whatever the year's play takes back again, or the site shows only for the current season."""
    council, staff = world.council, world.program("galil")
    council.do("/show")
    council.do("/facts", {"facts": FACTS})
    council.do("/own-pages", {"home": {"en": "# A generated page"}})
    staff.do("/page", PAGE)
    staff.do("/page/submissions", {"ticket": staff.upload(picture(), at="/page"), "kind": "logo"})
    council.do("/words/nouns", {"nouns": {"en": {"seat": {"one": "spot", "many": "spots"}}}})
    council.do("/words/languages", RIGHT_TO_LEFT)
    blank = council.get("/words/translation.xlsx?language=qaa").data
    translation = filled(blank, "qaa", edit=lambda book: book.worksheets[0].delete_rows(12, 9999))
    ticket = council.upload(translation, at="/words")
    council.do("/words/submissions", {"language": "qaa", "ticket": ticket})
    world.help_desk.do(f"{world.path_of(B)}/calls", {"text": "A generated call", "shared": True})
    world.claim("Test Het", "990000077", "het@example.org")
    # The courier is not let out again, so these wait.
    council.do("/announcements", WORDS | {"audience": "everyone"})
    return {"translation.xlsx": translation}


def _begin_a_long_job(world):
    """It runs out of time, saves what it has read, and is not invoked again."""
    world.council.post("/exports", {"file": "backup.zip"})
    late = SimpleNamespace(get_remaining_time_in_millis=lambda: 1000)
    with patch("matcher_lambda.season.jobs.progress._BATCH", 1):
        world.deliver(world.queue.pop(), late)
    world.queue.clear()


def _saved_reading():
    with TemporaryDirectory() as name:
        (roster := Path(name, "roster.csv")).write_text(_OFFICE_ROSTER, "utf-8")
        mechinot("check", roster, *_HOW_TO_READ, "--save")
        return {path.name: path.read_bytes() for path in roster.parent.iterdir()}


def _answers(world):
    world.season_id = "2028"
    answers = answers_of(world, programs=("galil", "negev"))
    world.season_id = "2031"
    answers += answers_to(world.visitor, "/registration", "/days?program=galil")
    answers += answers_to(world.help_desk, world.path_of(B)) + answers_to(world.council, "/outbox")
    for world.season_id in ("2031", "2030", "2029"):
        answers += answers_of(world)
    return answers


def write(world, folder):
    """2030 is played to its end. 2031 is open, and one ranking is posted but not handed in.

    2029 has used every route, and 2028 was loaded from tables. The site shows 2031.
    """
    files = _play_a_loaded_market(world)
    _play_everything(world.with_season("2029"))
    files |= {
        "backup-2029.zip": world.export("backup.zip"),
        "audit-round.zip": world.export("audit.zip", run=world.season.record.rounds[0].run),
        "workspace.xlsx": world.program("negev").get("/workspace.xlsx").data,
    }
    play_whole_season(world.with_season("2030"))
    files |= {
        "audit.zip": world.export("audit.zip", run="official-1"),
        "backup.zip": world.export("backup.zip"),
        "galil.xlsx": world.program("galil").get("/report.xlsx").data,
    }
    world.with_season("2031").with_submissions().tick()
    files |= _furnish(world) | _saved_reading()
    posted = world.candidate(A).upload({"ranking": ["negev"]}, replaces=1)
    _begin_a_long_job(world)
    about = {
        "about": "Generated by tests/support/stored_season.py. Its people and keys are made up.",
        "software": VERSION,
        "ticket": posted,
        "answers": _answers(world),
        "names": public_names(world),
        "messages": blanks_of_messages(),
    }
    files |= {
        "about.json": json.dumps(about, ensure_ascii=False).encode() + b"\n",
        "bucket.zip": zipped(world.stored()),
        "site.zip": zipped(world.stored(world.deployment.site)),
        "served.zip": served_archive(),
    }
    folder.mkdir(parents=True)
    for name, content in files.items():
        (folder / name).write_bytes(content)


if __name__ == "__main__":
    use_dummy_aws()
    with moto_running(SITE_URL) as endpoint:
        write(World(endpoint), Path(sys.argv[1]))
