"""What a season's links are answered, to be kept with a release and asked again by later ones."""

from tests.support.people import NAMES, REPORTS
from tests.support.world import Actor

_PATHS = {
    "candidate": ("", "/messages", "/result", "/aftermarket", "/applications", "/answers"),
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
        "/questions",
        "/page",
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
        "/questions",
        "/own-pages",
        "/extensions",
        "/attributes",
        "/runs/official-1/trials",
        "/log",
    ),
}
_WORDING = ("message", "text", "subject", "paragraphs", "about")


def answers_to(actor, *paths):
    """A path that is refused at this stage of the season is left out."""
    return [
        {"token": actor.token, "path": f"/api/{actor.base}{path}", "answer": answer.json}
        for path in paths
        if (answer := actor.get(path)).status_code == 200
    ]


def answers_of(world, candidates=NAMES, programs=REPORTS):
    actors = {
        "candidate": map(world.candidate, candidates),
        "program": map(world.program, programs),
        "council": [world.council],
    }
    return [
        one
        for role, paths in _PATHS.items()
        for actor in actors[role]
        for one in answers_to(actor, *paths)
    ]


def assert_answers(world, recorded, but=()):
    """An answer may gain fields, and its sentences may be reworded. `but` names more fields."""

    def assert_holds(new, old, path):
        if isinstance(old, dict):
            for key in old.keys() - {*_WORDING, *but}:
                assert_holds(new[key], old[key], f"{path} > {key}")
        elif isinstance(old, list):
            assert len(new) == len(old), (path, new, old)
            for new_item, old_item in zip(new, old, strict=True):
                assert_holds(new_item, old_item, path)
        else:
            assert new == old, (path, new, old)

    assert len(recorded) > 20
    # The log comes first, since today's code may log a look that the release did not.
    for one in sorted(recorded, key=lambda one: not one["path"].endswith("/log")):
        answer = Actor(world, one["token"], "").get(one["path"])
        assert answer.status_code == 200, (one["path"], answer.json)
        assert_holds(answer.json, one["answer"], one["path"])
