"""A season on the local stack, with browsers for its people."""

import json
import math
import re
import time
from contextlib import suppress
from weakref import WeakKeyDictionary

from playwright.sync_api import Error

from infra.local.cast import Cast
from matcher_lambda.formats.documents.market_document import CandidateDocument, ProgramDocument
from matcher_lambda.season.setup.opening import NewSeason, open_season
from matcher_lambda.season.state.members import admit_member
from matcher_lambda.wording import say
from tests.support import people
from tests.support.bodies import DAY
from tests.support.live import wait_for_courier
from tests.support.world import link_in

PHONE = {"viewport": {"width": 360, "height": 740}, "has_touch": True, "is_mobile": True}
IN_HEBREW = {"language": "he", "device": PHONE}
# Seconds after which a tap in the same place is no longer taken for half of a double tap
BETWEEN_TAPS = 0.65
DESKTOP = {"viewport": {"width": 1280, "height": 900}}

_pressed = WeakKeyDictionary()


class Clock:
    now = people.START

    def __call__(self):
        return self.now


class Site:
    def __init__(self, browser, deployment, clock, outbox, season_id):
        self.browser, self.deployment, self.clock = browser, deployment, clock
        self.faults, self._contexts = [], []
        clock.now, self.outbox = people.START, outbox
        outbox.mail.clear()
        new = NewSeason.model_validate(people.new_season(season_id))
        season = open_season(deployment, new, "Test Member")
        self.cast = Cast(season, admit_member(deployment, "Test Member"))
        self.import_roster(people.ROSTER)

    def import_roster(self, text):
        with self.cast.client(self.cast.council_token) as council:
            job = council.submit(f"{self.cast.base}/roster", text.encode(), "roster.csv")
            council.finish(self.cast.base, job)

    def rank(self, candidate_id, *programs):
        self.cast.submit_ranking(CandidateDocument(id=candidate_id, ranking=programs))

    def report(self, *program_ids):
        for program_id in program_ids:
            self.cast.submit_report(ProgramDocument.model_validate(people.REPORTS[program_id]))

    def play_out(self):
        self.report(*people.REPORTS)
        for candidate_id, ranking in people.RANKINGS.items():
            self.rank(candidate_id, *ranking)
        self.cast.close_run_and_release()

    def set(self, **settings):
        with self.cast.client(self.cast.council_token) as council:
            usual = council.get(f"{self.cast.base}/settings")["season"]["settings"]
            council.post(f"{self.cast.base}/settings", usual | settings)

    def act(self, candidate_id, path, **asked):
        with self.cast.client(self.cast.candidate_token(candidate_id)) as client:
            return client.post(path, asked)

    def visit_day(self, program_id, limit=None):
        day = DAY | {"place": "North", "limit": limit}
        with self.cast.client(self.cast.staff_token(program_id)) as client:
            path = f"programs/{self.cast.season.program(program_id).handle}/days"
            return next(d["id"] for d in client.post(path, day)["days"] if d["limit"] == limit)

    def ask(self, program_id, *questions):
        """With no program, the council asks."""
        token, base = self.cast.council_token, self.cast.base
        if program_id:
            token = self.cast.staff_token(program_id)
            base = f"programs/{self.cast.season.program(program_id).handle}"
        with self.cast.client(token) as client:
            client.post(f"{base}/questions", {"questions": questions})

    def offer(self, program_id, candidate_id):
        season = self.cast.season
        with self.cast.client(self.cast.staff_token(program_id)) as client:
            path = f"programs/{season.program(program_id).handle}/aftermarket/offer"
            client.post(path, {"candidate": season.candidate(candidate_id).handle})

    def colleague(self, program_id, name):
        """The token of a new named link."""
        with self.cast.client(self.cast.staff_token(program_id)) as client:
            path = f"programs/{self.cast.season.program(program_id).handle}/team"
            return client.post(path, {"name": name})["link"].partition("#")[2]

    def link_mailed_to(self, address):
        return link_in([mail for mail in self.mail if mail["To"] == address][-1])

    @property
    def mail(self):
        wait_for_courier(self.cast.season)
        return self.outbox.mail

    def submission_of(self, candidate_id):
        with self.cast.client(self.cast.candidate_token(candidate_id)) as client:
            return client.get("candidate")["submission"]

    def open(self, name, token=None, language="en", device=DESKTOP):
        context = self.browser.new_context(**device)
        self._contexts.append(context)
        page = context.new_page()
        page.on("pageerror", lambda error: self.faults.append(error.stack))
        page.on("console", self._note_violation)
        signed = token if isinstance(token, str | None) else token.text
        fragment = f"#{signed}" if signed else ""
        page.goto(f"{self.deployment.site_url}/{language}/{name}.html{fragment}")
        page.locator("#loading").wait_for(state="hidden")
        return page

    def candidate(self, candidate_id, name="rank", **options):
        return self.open(name, self.cast.candidate_token(candidate_id), **options)

    def program(self, program_id, name="program", **options):
        return self.open(name, self.cast.staff_token(program_id), **options)

    def council(self, name="council", **options):
        return self.open(name, self.cast.council_token, **options)

    def close(self):
        for context in self._contexts:
            context.close()

    def _note_violation(self, message):
        if "Content Security Policy" in message.text:
            self.faults.append(message.text)


def loosely(text):
    """A pattern for this text, whatever marks isolate the names in it."""
    marks = "[\u2068\u2069]*"
    return re.compile(f"^\\s*{marks}{marks.join(map(re.escape, text))}{marks}\\s*$")


def button(page, name):
    return page.get_by_role("button", name=loosely(name))


def cell(page, label):
    return page.get_by_label(loosely(label))


def press(page, name):
    """As a person would: not at once where they have just pressed something else."""
    control = button(page, name)
    box, (at, last) = None, _pressed.get(page, (0, None))
    control.wait_for()
    with suppress(Error):  # it has just been drawn again, which only `click` waits out
        control.scroll_into_view_if_needed()
        box = control.bounding_box()
    middle = box and (box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    if last and middle and math.dist(last, middle) < 10:
        time.sleep(max(0, at + BETWEEN_TAPS - time.monotonic()))
    control.click()
    _pressed[page] = time.monotonic(), middle


def choose_file(page, selector, name, content):
    content = content if isinstance(content, bytes) else json.dumps(content).encode()
    page.set_input_files(selector, {"name": name, "mimeType": "text/plain", "buffer": content})


def close_card(page):
    page.locator(".drawer[open] header button").click()


def confirm_import(page):
    press(page, "Read the file")
    press(page, "Confirm and import")


def confirm(page, name):
    press(page, name)
    press(page, "Yes, go on")


def tap(page, key, **values):
    """Press the button with these words of the catalogue, in Hebrew."""
    press(page, re.sub("[\u2068\u2069]", "", say(key, "he", **values)))
