"""The functions as the template wires them, each held to its role's policy."""

import json
from dataclasses import replace
from email import message_from_bytes
from email.policy import default

import pytest

from matcher_lambda.aws import aws_session, deployment_on
from matcher_lambda.handlers import Handlers
from matcher_lambda.season.delivery.email import ORIGIN
from matcher_lambda.season.state.deployment import JobEvent
from tests.support.people import A
from tests.support.roles import API, MATCHER, acting_as
from tests.support.stand_ins import stand_in
from tests.support.template import SENDER
from tests.support.whole_season import SEATS, play_whole_season
from tests.support.world import SITE_URL, Actor


def as_on_aws(world, function):
    def invoke(Payload, InvocationType, **_):  # noqa: N803
        assert InvocationType == "Event"
        world.invoke(JobEvent(**json.loads(Payload)))

    def send(Content, EmailTags, ConfigurationSetName, **_):  # noqa: N803
        assert ConfigurationSetName == "MailConfiguration"
        assert EmailTags[0] == {"Name": "season", "Value": "2030"}
        world.sent.append(message_from_bytes(Content["Raw"]["Data"], policy=default))

    session = aws_session()
    world.roles.enforce(session.events)
    stand_in(session, "lambda", Invoke=invoke)
    stand_in(session, "sesv2", SendEmail=send)
    environment = world.template[function]["Environment"]["Variables"] | {"SITE_URL": SITE_URL}
    deployment = deployment_on(session, environment, is_matcher=function == MATCHER)
    return Handlers(replace(deployment, now=lambda: world.now))


@pytest.mark.slow
def test_a_whole_season_needs_all_that_the_roles_allow_and_no_more(world, s3_endpoint, monkeypatch):
    monkeypatch.setenv("AWS_ENDPOINT_URL", s3_endpoint)
    world.api, world.matcher = as_on_aws(world, API).api, as_on_aws(world, MATCHER).matcher
    play_whole_season(world)
    world.tick()
    archive = world.export("backup.zip")
    world.council.do(f"{world.path_of(A)}/erase")
    world.council.do("/erase", {"confirm": "2030"})
    world.job(Actor(world, world.council.token, "council/restore").submit(archive).json)

    assert {c: world.candidate(c).get("/aftermarket").json["seat"] for c in SEATS} == SEATS
    assert {mail["From"] for mail in world.outbox} == {SENDER}
    assert not any(ORIGIN in mail for mail in world.outbox)
    assert world.roles.denied == []
    granted = {
        (function, action)
        for function in (API, MATCHER)
        for one in world.template.statements_of(function)
        for action in ([one["Action"]] if isinstance(one["Action"], str) else one["Action"])
        if not action.startswith("logs:")
    }
    # The API takes season.json down if it publishes just as the season is being erased.
    assert granted - world.roles.used == {(API, "s3:DeleteObject")}


@pytest.mark.parametrize(
    ("function", "action", "key"),
    [
        (API, "s3:PutObject", "seasons/2030/runs/official-1/result.json"),
        (API, "s3:PutObject", "seasons/2030/releases/official-1/candidate/x.json"),
        (API, "s3:DeleteObject", "seasons/2030/season.json"),
        (API, "s3:DeleteObjectVersion", "seasons/2030/season.json"),
        (MATCHER, "s3:GetObject", "deployment/key.json"),
        (MATCHER, "s3:PutObject", "deployment/council/x.json"),
    ],
)
def test_what_a_role_must_not_do(world, function, action, key):
    assert not world.roles.allows(
        function, action, f"arn:aws:s3:::{world.deployment.data.bucket}/{key}"
    )


def test_neither_role_can_change_a_page_and_a_denial_really_stops_a_call(world):
    for function in (API, MATCHER):
        with acting_as(function), pytest.raises(Exception, match="AccessDenied"):
            world.deployment.site.write("he/rank.html", b"changed")
        with acting_as(function), pytest.raises(Exception, match="AccessDenied"):
            world.deployment.site.upload_form("he/rank.html", 10)
    assert list(world.stored(world.deployment.site)) == ["season.json"]
    world.roles.denied.clear()
