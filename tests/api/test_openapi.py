"""The OpenAPI document covers every route, and the API keeps to it."""

import json
import os

import pytest
import schemathesis
from flask import Blueprint
from hypothesis import HealthCheck, Phase, given, settings
from openapi_spec_validator import validate
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import (
    content_type_conformance,
    response_schema_conformance,
    status_code_conformance,
)

from infra.local.cast import Cast
from infra.local.stack import local_stack
from matcher_lambda.api.app import with_routes
from matcher_lambda.season.setup.opening import NewSeason, open_season
from matcher_lambda.season.state.members import admit_member
from tests.support import people
from tests.support.contract import document, operations
from tests.support.every_route import call_every_route
from tests.support.world import http

EXAMPLES = 3 * int(os.environ.get("BAD_INPUT_TIMES", "1"))
CHECKS = [
    not_a_server_error,
    status_code_conformance,
    content_type_conformance,
    response_schema_conformance,
]


def test_the_command_prints_a_valid_document(terminal):
    validate(json.loads(terminal("schema", "api").out))


def test_every_route_is_described_with_a_typed_answer():
    described = [op for methods in document()["paths"].values() for op in methods.values()]
    names = {".".join(operation["operationId"].split(".")[:2]) for operation in described}
    assert names == with_routes().view_functions.keys()
    for operation in described:
        assert operation["summary"], operation["operationId"]
        for response in operation["responses"].values():
            [(kind, content)] = response["content"].items()
            is_file = "sheet" in kind or kind == "text/html"
            assert is_file or "$ref" in content["schema"]


def test_moving_a_module_renames_no_model():
    assert {name for name in document()["components"]["schemas"] if "__" in name} == {
        "matcher_lambda__api__council__programs__Saved",
        "matcher_lambda__api__program_workspace__Saved",
    }


def test_every_route_really_gives_the_answer_that_is_described(world):
    call_every_route(world)
    assert sorted(set(operations()) - world.answered) == []


def test_a_route_without_a_permission_stops_the_api():
    routes = Blueprint("careless", __name__)
    routes.get("/api/open")(lambda: "secret")
    with pytest.raises(TypeError, match="needs a decorator"):
        with_routes([routes])


@pytest.fixture(scope="module")
def cast():
    with local_stack(now=lambda: people.START) as deployment:
        season = open_season(deployment, NewSeason.model_validate(people.new_season()), "Test")
        cast = Cast(season, admit_member(deployment, "Test Member"))
        with cast.client(cast.council_token) as council:
            job = council.submit(f"{cast.base}/roster", people.ROSTER.encode(), "roster.csv")
            council.finish(cast.base, job)
        yield cast


def try_out(operation, site_url, headers, real):
    """With requests that fit the document, and with some that do not."""
    statuses = []

    @settings(
        max_examples=EXAMPLES, phases=[Phase.generate], suppress_health_check=list(HealthCheck)
    )
    @given(operation.as_strategy() | operation.as_strategy(schemathesis.GenerationMode.NEGATIVE))
    def call(case):
        case.path_parameters |= {k: v for k, v in real.items() if k in case.path_parameters}
        answer = case.call_and_validate(site_url, session=http, headers=headers, checks=CHECKS)
        statuses.append(answer.status_code)

    call()
    return statuses


@pytest.mark.slow
def test_schemathesis_gets_no_server_error_and_no_undescribed_answer(cast):
    """Each role's own token and real handles take its requests past the permissions."""
    season = cast.season
    schema = schemathesis.openapi.from_url(f"{season.site_url}/schemas/api.json")
    tokens = {
        "candidate": cast.candidate_token(people.A),
        "programs": cast.staff_token("galil"),
        "council": cast.council_token,
    }
    statuses = []
    for operation in (found.ok() for found in schema.get_all_operations()):
        token = tokens.get(operation.path.split("/")[2])
        # The council works on other parties, so that revoking a link leaves these tokens alone.
        program = "negev" if token is tokens["council"] else "galil"
        party = (
            season.program(program)
            if "/programs/" in operation.path
            else season.candidate(people.B)
        )
        real = {"season_id": "2030", "handle": party.handle}
        headers = {"Authorization": f"Bearer {token.text}"} if token else {}
        statuses += try_out(operation, season.site_url, headers, real)
    assert len(statuses) > len(operations())
    assert sum(status < 300 for status in statuses) > len(operations()) / 3
