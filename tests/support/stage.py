"""A season on which to try many bad requests."""

import json
import re
from contextlib import contextmanager

from matcher_lambda.api.app import create_api
from matcher_lambda.season.state.public import PublishedSeason
from tests.support import after_match, samples
from tests.support.bodies import BODIES, SEEKER
from tests.support.people import A, C, D
from tests.support.world import SITE_URL, World

BLANK = re.compile(r"<(?:any\((\w+)[^<>]*:)?(\w+)>")


class Stage:
    """One season that many examples share. Each is undone afterwards."""

    def __init__(self, s3_endpoint, *, is_released):
        self.world = world = (
            World(s3_endpoint).with_season(**after_match.SETTINGS).with_submissions()
        )
        self.council, self.candidate = world.council, world.candidate(A)
        self.program = world.program("galil")
        self.program.submit(samples.REPORT, replaces=1)
        self.council.do("/readiness")
        self.seeker = world.season.candidate(D).handle
        if is_released:
            world.run()
            world.release()
            world.candidate(C).do("/aftermarket/give-up", {"program": "galil"})
            self.candidate = world.candidate(D)
            self.candidate.do("/aftermarket/seeking", {"seeking": True})
            self.program.do("/aftermarket/offer", SEEKER | {"candidate": self.seeker})
        # Not through the gateway, which answers some odd addresses itself.
        api = create_api(world.deployment)
        self.api, self.rules = api.test_client(), {r.endpoint: r for r in api.url_map.iter_rules()}
        self.handles = world.season.candidate(A).handle, world.season.program("galil").handle
        self.contents, self.etags = world.stored(), self.listed()

    def listed(self):
        return {one.key: one.etag for one in self.world.deployment.data.listing("")}

    @contextmanager
    def undone(self):
        try:
            yield
        finally:
            self.world.queue.clear()
            store, now = self.world.deployment.data, self.listed()
            if added := [{"Key": key} for key in now.keys() - self.etags.keys()]:
                self.world.s3.delete_objects(Bucket=store.bucket, Delete={"Objects": added})
            for key, _ in self.etags.items() - now.items():
                self.world.s3.put_object(Bucket=store.bucket, Key=key, Body=self.contents[key])

    def address(self, endpoint, **odd):
        rule = self.rules[endpoint].rule
        usual = {"season_id": "2030", "handle": self.handles["/programs/" in rule], "claim": "x"}
        usual |= {"run_id": "official-1", "earlier": "official-1", "job_id": "run-official-1"}
        return BLANK.sub(lambda blank: (usual | odd).get(blank[2], blank[1]), rule)

    def call(self, endpoint, content=None, query="", **odd):
        actor = getattr(self, re.match("[a-z]+", endpoint)[0], self.world.visitor)
        headers = {"Authorization": f"Bearer {actor.token}"}
        content = json.dumps(BODIES.get(endpoint)).encode() if content is None else content
        return self.api.open(
            self.address(endpoint, **odd) + query,
            SITE_URL,
            method="POST" if endpoint in BODIES else "GET",
            data=content.replace(b"<seeker>", self.seeker.encode()),
            headers=headers,
        )

    def is_accepted(self, answer):
        """And by the job that it started, if it did. A refusal must have lost nothing."""
        assert answer.status_code < 300 or 400 <= answer.status_code < 500, answer.text
        self.world.work()
        outcome = answer.json if answer.is_json else {}
        if answer.status_code == 202 and outcome.get("kind") not in (None, "erase"):
            outcome = self.council.get(
                f"/api/council/seasons/{outcome['season']}/jobs/{outcome['id']}"
            ).json
            assert outcome["state"] in ("done", "failed")
        if answer.status_code < 300 and outcome.get("state") != "failed":
            return True
        assert outcome["problems"]
        assert all(one["message"] and one["code"] != "job_crashed" for one in outcome["problems"])
        assert self.etags.items() <= self.listed().items()
        return False

    def assert_can_be_shown_and_mailed(self):
        for path in ("", "/programs", "/log"):
            assert self.council.get(path).status_code == 200
        assert PublishedSeason.model_validate_json(
            self.world.web.get("/season.json", SITE_URL).data
        )
        for actor, path in ((self.candidate, "/messages"), (self.program, "/report.xlsx?blank")):
            assert actor.get(path).status_code < 500
        for party in (f"candidates/{self.handles[0]}", f"programs/{self.handles[1]}"):
            assert self.council.post(f"/{party}/resend").status_code < 500
        assert self.world.visitor.post("/lost-link", {"email": "x@example.org"}).status_code < 500
        while self.world.outbox:
            assert self.world.outbox.pop().as_bytes()

    def assert_can_be_released(self):
        self.council.do("/close")
        everyone = {"acknowledged": [one.id for one in self.world.season.record.programs]}
        assert self.world.job(self.council.do("/run", everyone))["state"] == "done"
        assert self.world.release()["state"] == "done"
        for path in ("/result.xlsx", "/aftermarket"):
            assert self.program.get(path).status_code < 500
