"""The two Lambda entry points, `api` and `matcher`."""

import json
import math
import os
from collections.abc import Mapping
from functools import cache
from hmac import compare_digest
from typing import Any, Protocol

from apig_wsgi import make_lambda_handler

from matcher_lambda.api.answers import Refusal
from matcher_lambda.api.app import create_api
from matcher_lambda.aws import aws_session, deployment_on
from matcher_lambda.core.collector import collect_seldom
from matcher_lambda.formats.input.problems import as_json
from matcher_lambda.season import checkup
from matcher_lambda.season.records.stored_kinds import is_declared
from matcher_lambda.season.state.deployment import Deployment, JobEvent
from matcher_lambda.season.storage.refusals import RefusalError
from matcher_lambda.season.worker import run_job, tick
from matcher_lambda.ses import take_reports
from matcher_lambda.wording import Language

__all__ = ["api", "matcher"]

# Internal. The clock's event, once a minute.
TICK = {"tick": True}

_LAMBDA_BYTES = 6_000_000
_ORIGIN_KEY = "x-origin-key"


class Context(Protocol):
    def get_remaining_time_in_millis(self) -> int: ...


class Handlers:
    """Internal. Both entry points over one deployment. Every local server calls these same two.

    With an `origin_key`, the API answers only requests that CloudFront has marked with it.
    """

    def __init__(self, deployment: Deployment, origin_key: str = ""):
        deployment.data.accept_only(is_declared)
        self._deployment, self._origin_key = deployment, origin_key
        self._api = make_lambda_handler(create_api(deployment))

    def api(self, event: dict[str, Any], context: object) -> dict[str, Any]:
        path, given = event.get("rawPath", ""), event.get("headers", {}).get(_ORIGIN_KEY, "")
        # No route needs an encoded path, and one could pass the gateway's throttle for another's.
        is_plain = path.isascii() and "%" not in path
        is_marked = not self._origin_key or compare_digest(
            given.encode(), self._origin_key.encode()
        )
        return self._api(event if is_plain and is_marked else event | {"rawPath": "/"}, context)

    def matcher(self, event: Mapping[str, object], context: Context | None) -> None:
        def seconds_left() -> float:
            return math.inf if context is None else context.get_remaining_time_in_millis() / 1000

        if "Records" in event:
            take_reports(self._deployment, event)
            return
        if event == TICK:
            tick(self._deployment)
            return
        asked = JobEvent.model_validate(event)
        if checkup.is_echo(asked):
            checkup.echo(self._deployment, asked)
        else:
            run_job(self._deployment, asked, seconds_left)


def api(event: dict[str, Any], context: object) -> dict[str, Any]:
    """Answer an event of an API Gateway HTTP API."""
    answer = _on_aws(is_matcher=False).api(event, context)
    return answer if _fits(answer) else _too_large(event)


def matcher(event: Mapping[str, object], context: Context | None) -> None:
    """Run the job that the event names, tick, or take SES's report of a bounce."""
    _on_aws(is_matcher=True).matcher(event, context)


def _fits(answer: Mapping[str, Any]) -> bool:
    """Lambda would turn a larger answer into an error with no cause."""
    return len(answer["body"]) < _LAMBDA_BYTES // 6 or len(json.dumps(answer)) < _LAMBDA_BYTES


def _too_large(event: Mapping[str, Any]) -> dict[str, Any]:
    language: Language = (
        "he" if event.get("headers", {}).get("accept-language", "").startswith("he") else "en"
    )
    refusal = Refusal(problems=as_json(RefusalError("answer_too_large").problems, language))
    headers = {"content-type": "application/json", "cache-control": "no-store"}
    return {
        "statusCode": 413,
        "headers": headers,
        "body": refusal.model_dump_json(),
        "isBase64Encoded": False,
    }


@cache
def _on_aws(*, is_matcher: bool) -> Handlers:
    collect_seldom()
    return Handlers(
        deployment_on(aws_session(), os.environ, is_matcher=is_matcher),
        os.environ.get("ORIGIN_KEY", ""),
    )
