import json
from datetime import timedelta

import pytest

from infra.client import Client
from infra.generation.market import Size, generate_market
from infra.local.demo import play_demo
from infra.local.demo_stack import demo_stack
from infra.local.year.opening import open_year
from infra.local.year.story import Story
from infra.local.year.timetable import DAY_OF, OPENING, Timetable
from matcher_lambda.season.parties.roster import find_candidate
from matcher_lambda.season.state.deployment import utc_now
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.submissions.rankings import own_ranking
from matcher_lambda.season.submissions.revisions import report_in_force
from matcher_lambda.season.visits.bookings import bookings_of
from matcher_lambda.season.workspace.following import current_workspace
from tests.support.world import http

BASE = "council/seasons/demo"
DESK = {"deadline": "match", "confirmations": "seats", "end": "seats"}


class Played:
    def __init__(self, stack, stage):
        links = play_demo(stack, stage, 0.01).links["en"]
        self.stage, self.site, self.links = stage, stack.deployment.site_url, links
        self.season = Season.load(stack.deployment, "demo")
        self.candidate, self.staff, self.council = (
            Client(self.site, link.partition("#")[2]) for link in links.values()
        )
        found = self.council.post(f"{BASE}/candidates/search", {})["people"]
        self.people = [find_candidate(self.season, own["id"]) for own in found]
        self.programs = [own.id for own in self.season.record.programs]
        self.is_released = stage in ("confirmations", "end")

    def visits_to(self, program):
        bookings = bookings_of(self.season, program)
        days = {
            own.id: bookings.visit_of(self.season.candidate(own.id).handle) for own in self.people
        }
        return {id_: day for id_, day in days.items() if day}


@pytest.fixture(scope="module", params=DAY_OF)
def demo(request, tmp_path_factory):
    with demo_stack(pages=tmp_path_factory.mktemp("no-pages")) as stack:
        played = Played(stack, request.param)
        with played.candidate, played.staff, played.council:
            yield played


@pytest.mark.slow
def test_the_demos_story_holds_together(demo):
    check_the_dates(demo)
    check_the_lists(demo)
    check_the_reports(demo)
    if demo.is_released:
        check_the_seats(demo)
    check_what_is_left_to_do(demo)
    for language in ("he", "en"):
        page = http.get(f"{demo.site}/{language}/demo.html").text
        assert page.count(f'href="{demo.site}/{language}/') == len(demo.links)
    assert all(link in page for link in demo.links.values())


def check_the_dates(demo):
    record, home = demo.season.record, demo.council.get(f"{BASE}/home")
    assert abs(demo.season.now() - utc_now()) < timedelta(seconds=1)
    assert home["stage"] == DESK.get(demo.stage, demo.stage)
    assert all(home["checklist"].values())
    if demo.stage in ("ranking", "deadline"):
        assert demo.council.post(f"{BASE}/candidates/search", {})["risk"]["counts"]["at_risk"]
    assert len({day["registered"] for day in home["days"]}) > 5
    assert bool(record.release) == demo.is_released
    assert not record.release or record.settings.deadline < record.release.at < utc_now()


def check_the_lists(demo):
    visits = {program: demo.visits_to(program) for program in demo.programs}
    lists = [(own, sent) for own in demo.people if (sent := own_ranking(demo.season, own))]
    assert len(lists) < len(demo.people)
    assert lists or demo.stage == "visits"
    for person, sent in lists:
        assert set(sent.content.ranking) == {p for p in visits if person.id in visits[p]}
        for day in (visits[program][person.id] for program in sent.content.ranking):
            assert person.registered_at < day.ends_at < sent.receipt.at
        assert sent.receipt.at < min(demo.season.record.settings.deadline, utc_now())


def check_the_reports(demo):
    missing = []
    for program in demo.programs:
        party, visits = demo.season.program(program), demo.visits_to(program)
        rows = current_workspace(demo.season, party)[0].candidates
        met = {row.id for row in rows if row.text("attendance") == "came"}
        scored = {row.id for row in rows if any(f.startswith("score-") for f in row.cells)}
        assert met == scored
        assert all(visits[id_].ends_at < utc_now() for id_ in met)
        assert demo.stage == "visits" or met == visits.keys()
        if report := report_in_force(demo.season, party):
            reported = {own.candidate for own in report.content.program.ranking}
            assert reported == {id_ for id_ in met if visits[id_].ends_at < report.receipt.at}
            assert report.receipt.at < demo.season.record.settings.deadline
        else:
            missing.append(program)
    assert missing == {"visits": demo.programs, "ranking": demo.programs[-1:]}.get(demo.stage, [])


def check_the_seats(demo):
    counts = demo.council.post(f"{BASE}/placements/search", {})["counts"]
    rounds = demo.council.get(f"{BASE}/rounds")["released"]
    assert counts["confirmed"]
    if demo.stage == "confirmations":
        assert (bool(counts["unconfirmed"]), counts["overdue"], rounds) == (True, 0, [])
    else:
        assert (counts["unconfirmed"], len(rounds)) == (0, 2)
        final = demo.council.export(BASE, {"file": "placements.csv"}).decode()
        assert demo.people[0].id in final


def check_what_is_left_to_do(demo):
    if demo.is_released:
        own = demo.candidate.get("candidate/aftermarket")
        assert own["status"] == ("confirmed" if demo.stage == "end" else "unconfirmed")
        assert not own["has_answered_survey"]
        return
    ranking = json.dumps({"ranking": demo.programs[:3]}).encode()
    assert demo.candidate.get("candidate")["submission"] is None
    demo.candidate.submit("candidate", ranking)
    assert demo.candidate.get("candidate")["submission"]
    party = demo.season.program(demo.programs[0])
    work = demo.staff.get(f"programs/{party.handle}/workspace")["contents"]
    report = report_in_force(demo.season, party)
    assert len(work["applicants"]) > len(report.content.program.ranking if report else ())
    if demo.stage == "deadline":
        for own in demo.council.get(f"{BASE}/extensions")["extensions"]:
            demo.council.post(f"{BASE}/{own['side']}s/{own['handle']}/extension", {"until": None})
        run = demo.council.finish(BASE, demo.council.post(f"{BASE}/run"))["id"].partition("-")[2]
        demo.council.finish(BASE, demo.council.post(f"{BASE}/release", {"run": run}))
        assert demo.candidate.get("candidate/result")["result"]["program"] == demo.programs[0]


def test_every_program_of_a_large_year_has_a_name_of_its_own_in_both_languages(tmp_path):
    market = generate_market(Size(candidates=20, programs=8, seats=16), "1")
    story = Story(market, Timetable.with_today(OPENING, utc_now()))
    with demo_stack(pages=tmp_path) as stack:
        programs = open_year(stack.deployment, story, "Member").record.programs
    assert len({name for own in programs for name in own.name.values()}) == 16
    assert programs[7].name == {"en": "Generated program 8", "he": "מכינה לדוגמה 8"}
