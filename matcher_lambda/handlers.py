"""The two Lambda entry points, `api` and `matcher`."""

import math
import os
from collections.abc import Mapping
from functools import cache
from typing import Any, Protocol
from urllib.parse import quote

from apig_wsgi import make_lambda_handler

from matcher_lambda.api.app import create_api
from matcher_lambda.aws import aws_session, deployment_on
from matcher_lambda.season import checkup
from matcher_lambda.season.state.deployment import Deployment, JobEvent
from matcher_lambda.season.worker import run_job

__all__ = ["api", "matcher"]


class Context(Protocol):
    def get_remaining_time_in_millis(self) -> int: ...


class Handlers:
    """Internal. Both entry points over one deployment. The local stack calls these same two."""

    def __init__(self, deployment: Deployment):
        self._deployment = deployment
        self._api = make_lambda_handler(create_api(deployment))

    def api(self, event: dict[str, Any], context: object) -> dict[str, Any]:
        # A gateway may have decoded the path, and WSGI cannot carry letters beyond Latin-1.
        path = quote(event.get("rawPath", ""), safe="/%", errors="replace")
        return self._api(event | {"rawPath": path}, context)

    def matcher(self, event: Mapping[str, object], context: Context | None) -> None:
        def seconds_left() -> float:
            return math.inf if context is None else context.get_remaining_time_in_millis() / 1000

        asked = JobEvent.model_validate(event)
        if checkup.is_echo(asked):
            checkup.echo(self._deployment, asked)
        else:
            run_job(self._deployment, asked, seconds_left)


def api(event: dict[str, Any], context: object) -> dict[str, Any]:
    """Answer an event of an API Gateway HTTP API."""
    return _on_aws(is_matcher=False).api(event, context)


def matcher(event: Mapping[str, object], context: Context | None) -> None:
    """Run the job that the event names."""
    _on_aws(is_matcher=True).matcher(event, context)


@cache
def _on_aws(*, is_matcher: bool) -> Handlers:
    return Handlers(deployment_on(aws_session(), os.environ, is_matcher=is_matcher))
