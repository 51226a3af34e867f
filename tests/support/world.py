"""A deployment on moto whose clock and matcher the test drives, used through the real handlers.

Each handler may do only what its role in the template allows, and each answer must fit the OpenAPI
document.
"""

import json
import re
import secrets
from collections import Counter
from contextlib import contextmanager
from dataclasses import replace
from datetime import timedelta
from pathlib import Path

import requests

from infra.local.gateway import create_gateway
from infra.local.outbox import paragraphs_of
from infra.local.storage import create_stores, loopback_s3
from matcher_lambda.formats.documents.market_document import MarketDocument
from matcher_lambda.handlers import TICK, Handlers
from matcher_lambda.season.notices.outbox import DELIVERY
from matcher_lambda.season.parties.access import candidate_token, staff_token
from matcher_lambda.season.parties.roster import candidate_record
from matcher_lambda.season.state.deployment import Deployment
from matcher_lambda.season.state.members import admit_member
from matcher_lambda.season.state.season import Season
from tests.support import people
from tests.support.contract import check_answer
from tests.support.roles import API, MATCHER, Roles, acting_as
from tests.support.template import SENDER, Template

SITE_URL = "http://127.0.0.1"

http = requests.Session()
http.trust_env = False


def codes(answer):
    return [problem["code"] for problem in answer.json["problems"]]


def link_in(mail):
    return next((text for text in paragraphs_of(mail) if re.match(r"https?://\S+#", text)), None)


def token_in(mail):
    return link_in(mail).partition("#")[2]


class Actor:
    """Someone with a link. Paths are relative to their `base`."""

    def __init__(self, world, token, base):
        self.world, self.token, self.base = world, token, base

    def request(self, method, path="", content=None, **headers):
        headers["Authorization"] = f"Bearer {self.token}"
        address = path if path.startswith("/api") else f"/api/{self.base}{path}"
        answer = self.world.web.open(
            address, SITE_URL, method=method, json=content, headers=headers
        )
        self.world.check(method, address, answer)
        return answer

    def get(self, path=""):
        return self.request("GET", path)

    def post(self, path, content=None):
        return self.request("POST", path, content)

    def do(self, path, content=None):
        """Post, expect success, and let the matcher finish."""
        answer = self.post(path, content)
        assert answer.status_code < 300, answer.json
        self.world.work()
        return answer.json

    def ticket(self, replaces=0, name="", at=""):
        return self.do(f"{at}/tickets", {"replaces": replaces, "file_name": name})

    def upload(self, content, replaces=0, name="", at="", issued=None):
        issued = issued or self.ticket(replaces, name, at)
        body = content if isinstance(content, bytes) else json.dumps(content).encode()
        self.world.post_file(issued["upload"], body)
        return issued["ticket"]

    def submit_ticket(self, ticket, at=""):
        return self.post(f"{at}/submissions", {"ticket": ticket})

    def submit(self, content, replaces=0, name="", at=""):
        return self.submit_ticket(self.upload(content, replaces, name, at), at)

    def rank(self, *programs, replaces=0):
        return self.submit({"ranking": programs}, replaces)


class World:
    def __init__(self, endpoint):
        self.s3 = loopback_s3(endpoint)
        data, site = create_stores(self.s3, secrets.token_hex(6))
        self.serve(data, site)
        self.template = Template(
            DataBucketName=data.bucket, SiteBucket=site.bucket, MailSender=SENDER
        )
        self.roles = Roles(self.template)
        self.roles.enforce(self.s3.meta.events)

    def serve(self, data, site):
        self.now, self.season_id = people.START, "2030"
        self.queue, self.context = [], None
        self.sent, self.texts, self.wakes, self.ticked = [], [], {}, self.now
        self.answered = set()
        self.deployment = Deployment(
            data,
            site,
            SITE_URL,
            self.invoke,
            self.sent.append,
            lambda: self.now,
            mail_sender=SENDER,
        )
        self.rewire(mails_at_once=1)
        self.web = create_gateway(Path("/nowhere"), site, self._call_api, {}).test_client()

    def rewire(self, **parts):
        """Put other parts into the deployment, such as a mail service that fails."""
        self.deployment = replace(self.deployment, **parts)
        handlers = Handlers(self.deployment)
        self.api, self.matcher = handlers.api, handlers.matcher
        return self

    def with_texts(self):
        return self.rewire(send_text=lambda phone, text, _: self.texts.append((phone, text)))

    def invoke(self, event):
        if event.job == DELIVERY:
            self.wakes[event.season] = event
        else:
            self.queue.append(event)

    @property
    def outbox(self):
        """All mail, once the clock and the courier have caught up. Until then, notices wait."""
        if self.ticked != self.now:
            self.tick()
        self.dispatch()
        return self.sent

    def dispatch(self):
        while self.wakes:
            self.deliver(self.wakes.popitem()[1])

    def tick(self, **later):
        self.now = self.ticked = self.now + timedelta(**later)
        with acting_as(MATCHER):
            self.matcher(TICK, None)
        self.dispatch()

    def forget_mail(self):
        self.deployment.data.purge(self.season.keys.waiting(), lambda _: True)
        self.sent.clear()

    def check(self, method, address, answer):
        operation = check_answer(method, address, answer)
        if answer.status_code < 300:
            self.answered.add(operation)

    def post_file(self, form, body):
        http.post(form["url"], form["fields"], files={"file": body}).raise_for_status()

    def _call_api(self, event, context):
        with acting_as(API):
            return self.api(event, context)

    def deliver(self, event, context=None):
        with acting_as(MATCHER):
            self.matcher(event.model_dump(), context)

    def with_season(self, season_id="2030", **settings):
        self.season_id = season_id
        self.council.do("/api/council/seasons", people.new_season(season_id, **settings))
        assert self.import_roster(people.ROSTER.encode())["state"] == "done"
        return self

    def with_submissions(self):
        for program_id, report in people.REPORTS.items():
            assert self.program(program_id).submit(report).status_code == 200
        for candidate_id, ranking in people.RANKINGS.items():
            assert self.candidate(candidate_id).rank(*ranking).status_code == 200
        return self

    @property
    def season(self):
        return Season.load(self.deployment, self.season_id)

    @property
    def council(self):
        token = admit_member(self.deployment, "Test Member").text
        return Actor(self, token, f"council/seasons/{self.season_id}")

    @property
    def help_desk(self):
        token = admit_member(self.deployment, "Test Helper", "help_desk").text
        return Actor(self, token, f"council/seasons/{self.season_id}")

    def candidate(self, candidate_id):
        season = self.season
        record = candidate_record(season, season.candidate(candidate_id).handle)
        return Actor(self, candidate_token(season, record).text, "candidate")

    def program(self, program_id):
        season = self.season
        token = staff_token(season, season.staff_of(program_id)).text
        return Actor(self, token, f"programs/{season.program(program_id).handle}")

    def work(self):
        invocations = Counter()
        while self.queue:
            event = self.queue.pop(0)
            invocations[event.job] += 1
            assert invocations[event.job] < 500, f"{event.job} makes no progress"
            self.deliver(event, self.context)

    def job(self, started):
        self.work()
        return self.council.get(f"/jobs/{started['id']}").json

    def import_roster(self, content, name="roster.csv"):
        return self.job(self.council.submit(content, name=name, at="/roster").json)

    def run(self):
        self.council.do("/close")
        return self.job(self.council.do("/run", {"acknowledged": list(people.REPORTS)}))

    def release(self, touched=()):
        asked = {"run": self.season.record.official_run, "touched": touched}
        return self.job(self.council.do("/release", asked))

    def played_out(self):
        self.with_submissions().run()
        self.release()
        self.forget_mail()
        return self

    @property
    def visitor(self):
        return Actor(self, "", "visitor")

    def path_of(self, party_id):
        """A candidate's or a program's, among the council's routes."""
        if party_id in people.REPORTS:
            return f"/programs/{self.season.program(party_id).handle}"
        return f"/candidates/{self.season.candidate(party_id).handle}"

    def acting_for(self, party_id):
        path = self.path_of(party_id)
        base = path[1:] if party_id in people.REPORTS else "candidate"
        return Actor(self, self.council.do(f"{path}/act")["link"].partition("#")[2], base)

    def claim(self, name, id_, email, **more):
        """Fill in the form. Returns whoever holds the mailed link, which is not opened yet."""
        form = {"gender": "female", "school": "North High", "city": "Haifa", **more}
        self.dispatch()
        self.visitor.do("/registration", {"name": name, "id": id_, "email": email, **form})
        return Actor(self, token_in(self.outbox[-1]), "claim")

    def register(self, name, id_, email, **more):
        """The candidate, or None if their claim went to the council."""
        token = self.claim(name, id_, email, **more).do("")["token"]
        return token and Actor(self, token, "candidate")

    def settle(self, *, for_claimant):
        [dispute] = self.council.get("/disputes").json["disputes"]
        self.council.do(f"/disputes/{dispute['claim']}", {"for_claimant": for_claimant})

    def erase(self, candidate_id):
        self.dispatch()
        return self.job(self.council.do(f"{self.path_of(candidate_id)}/erase"))

    def card(self, candidate_id):
        self.dispatch()
        return self.council.do("/candidates/find", {"id": candidate_id})

    def mail_to(self, address):
        return ["\n".join(paragraphs_of(one)) for one in self.outbox if one["To"] == address]

    def traces(self, *marks):
        """The keys under which any of these texts is stored, or ever was."""
        found = (k for k, body in self.every_version() if any(m.encode() in body for m in marks))
        return sorted(set(found))

    def export(self, file, language="en", **asked):
        headers = {"Accept-Language": language}
        started = self.council.request("POST", "/exports", {"file": file, **asked}, **headers)
        assert started.status_code < 300, started.json
        job = self.job(started.json)
        assert job["state"] == "done", job
        return self.download(job["download"])

    def download(self, address):
        return http.get(address).content

    def log(self):
        return self.council.get("/log").json["entries"]

    def every_version(self):
        """All that the data bucket holds or has held."""
        bucket = self.deployment.data.bucket
        versions = self.s3.list_object_versions(Bucket=bucket).get("Versions", [])
        wanted = [{"Key": one["Key"], "VersionId": one["VersionId"]} for one in versions]
        return [
            (one["Key"], self.s3.get_object(Bucket=bucket, **one)["Body"].read()) for one in wanted
        ]

    def snapshot(self):
        season = self.season
        key = season.keys.run_part(season.record.official_run, "snapshot")
        return season.store.require(key, MarketDocument)

    def counted(self, candidate_id):
        return next(list(c.ranking) for c in self.snapshot().candidates if c.id == candidate_id)

    def placements(self):
        results = {id_: self.candidate(id_).get("/result").json["result"] for id_ in people.NAMES}
        return {id_: result and result["program"] for id_, result in results.items()}

    def stored(self, store=None):
        store = store or self.deployment.data
        return {key: store.read(key).content for key in store.keys("")}

    def before(self, operation, key_part, action):
        """Do `action` just before the first such storage call, as if both happened at once."""
        return self._intercept("before-call", operation, key_part, action)

    def after(self, operation, key_part, action):
        return self._intercept("after-call", operation, key_part, action)

    @contextmanager
    def _intercept(self, moment, operation, key_part, action):
        pending = [action]

        def intercept(context, **_):
            asked = context["input_params"]
            if key_part in asked.get("Key", asked.get("Prefix", "")) and pending:
                with acting_as(None):
                    pending.pop()()

        event = f"{moment}.s3.{operation}"
        self.s3.meta.events.register(event, intercept)
        try:
            yield
        finally:
            self.s3.meta.events.unregister(event, intercept)
        assert not pending, f"no {operation} of {key_part} took place"
