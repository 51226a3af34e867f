"""`python -m tests.support.stored_season FOLDER` keeps what a release stores and answers.

Run it once, for each release that stores anything new. The folder is never changed afterwards.
"""

import json
import sys
from pathlib import Path
from string import Formatter

import typer

import matcher_lambda
from infra.cli.app import app
from infra.local.storage import moto_running, use_dummy_aws
from matcher_lambda.api.app import create_api
from matcher_lambda.season.delivery.bounces import note_bounce
from matcher_lambda.version import VERSION
from matcher_lambda.wording import area
from tests.support.authenticator import CODES, Phone
from tests.support.every_route import play_the_year
from tests.support.people import NAMES, REPORTS, A, B, C
from tests.support.whole_season import play_whole_season
from tests.support.workbooks import zipped
from tests.support.workspace import Colleague
from tests.support.world import SITE_URL, World

# Stored problems and acts name their messages, and fill these messages' blanks.
_STORED_AREAS = ("act", "advice", "fault", "problem", "refusal")
_PATHS = {
    "candidate": ("", "/messages", "/result", "/aftermarket", "/applications"),
    "program": (
        "/report",
        "/report.json",
        "/versions",
        "/messages",
        "/result",
        "/aftermarket",
        "/workspace/unsubmitted",
        "/applicants",
        "/days",
        "/team",
    ),
    "council": (
        "",
        "/counts",
        "/settings",
        "/lists",
        "/programs",
        "/runs",
        "/aftermarket",
        "/announcements",
        "/rounds",
        "/log",
    ),
}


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
    return sorted([*matcher_lambda.__all__, *routes, *_commands(typer.main.get_command(app))])


def _commands(command, path="mechinot"):
    yield path
    yield from (f"{path} {flag}" for one in command.params for flag in one.opts if "--" in flag)
    for name, inner in getattr(command, "commands", {}).items():
        yield from _commands(inner, f"{path} {name}")


def _answers(world):
    actors = {
        "candidate": map(world.candidate, NAMES),
        "program": map(world.program, REPORTS),
        "council": [world.council],
    }
    return [
        {"token": actor.token, "path": f"/api/{actor.base}{path}", "answer": answer.json}
        for role, paths in _PATHS.items()
        for actor in actors[role]
        for path in paths
        if (answer := actor.get(path)).status_code == 200
    ]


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


def write(world, folder):
    """2030 is played to its end. 2031 is open, and one ranking is posted but not handed in.

    2029 has used every route, and holds every kind of object.
    """
    _play_everything(world.with_season("2029"))
    everything = {
        "backup-2029.zip": world.export("backup.zip"),
        "audit-round.zip": world.export("audit.zip", run=world.season.record.rounds[0].run),
        "workspace.xlsx": world.program("negev").get("/workspace.xlsx").data,
    }
    play_whole_season(world.with_season("2030"))
    files = everything | {
        "audit.zip": world.export("audit.zip", run="official-1"),
        "backup.zip": world.export("backup.zip"),
        "galil.xlsx": world.program("galil").get("/report.xlsx").data,
    }
    world.with_season("2031").with_submissions()
    posted = world.candidate(A).upload({"ranking": ["negev"]}, replaces=1)
    answers = []
    for world.season_id in ("2031", "2030", "2029"):
        answers += _answers(world)
    about = {
        "about": "Generated by tests/support/stored_season.py. Its people and keys are made up.",
        "software": VERSION,
        "ticket": posted,
        "answers": answers,
        "names": public_names(world),
        "messages": blanks_of_messages(),
    }
    files["about.json"] = json.dumps(about, ensure_ascii=False).encode() + b"\n"
    folder.mkdir(parents=True)
    for name, content in (files | {"bucket.zip": zipped(world.stored())}).items():
        (folder / name).write_bytes(content)


if __name__ == "__main__":
    use_dummy_aws()
    with moto_running(SITE_URL) as endpoint:
        write(World(endpoint), Path(sys.argv[1]))
