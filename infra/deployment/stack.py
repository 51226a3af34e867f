"""One CloudFormation stack of one of our templates: look at it, create it, update it."""

import time
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from botocore.exceptions import ClientError

from infra.deployment.account import Account
from infra.errors import OperationError, UsageError
from matcher_lambda.wording import say

TEMPLATE = Path(__file__).parents[1] / "template.yaml"
FIREWALL = TEMPLATE.with_name("firewall.yaml")

# A stack without its template's parameter is someone else's.
_OWN_PARAMETER = {TEMPLATE: "DataBucketName", FIREWALL: "RateLimit"}
# What CloudFormation shows for the value of a secret parameter.
_HIDDEN = "****"
_POLL_SECONDS = 5
_APPLIED = ("CREATE_COMPLETE", "UPDATE_COMPLETE")
_USABLE = (*_APPLIED, "UPDATE_ROLLBACK_COMPLETE")
# A first creation that failed leaves a stack that holds nothing, and can only be deleted.
_NEVER_CREATED = "ROLLBACK_COMPLETE"


@dataclass(frozen=True)
class State:
    status: str
    parameters: Mapping[str, str]
    outputs: Mapping[str, str]


class Stack:
    def __init__(self, account: Account, name: str, template: Path = TEMPLATE):
        self.account, self.name, self._template = account, name, template
        self._client = account.session.client("cloudformation")

    def settled(self) -> State | None:
        """The working stack, if there is one, once any change that is under way has ended."""
        state = self._wait()
        if state is None:
            return None
        if _OWN_PARAMETER[self._template] not in state.parameters:
            raise UsageError(say("deploy.not_ours", stack=self.name))
        if state.status not in (*_USABLE, _NEVER_CREATED):
            raise self._failure("deploy.stuck", state)
        return state if state.status in _USABLE else None

    def required(self) -> State:
        if (state := self.settled()) is None:
            raise UsageError(say("doctor.no_stack", stack=self.name, region=self.account.region))
        return state

    def create(self, parameters: Mapping[str, str]) -> State:
        self.delete()
        self._client.create_stack(
            StackName=self.name,
            TemplateBody=self._template.read_text("utf-8"),
            Parameters=[{"ParameterKey": k, "ParameterValue": v} for k, v in parameters.items()],
            Capabilities=["CAPABILITY_IAM"],
            RetainExceptOnCreate=True,  # or an empty data bucket would block the next try
        )
        return self._applied()

    def update(self, parameters: Mapping[str, str]) -> State | None:
        """None if the stack was so already."""
        try:
            self._client.update_stack(
                StackName=self.name,
                TemplateBody=self._template.read_text("utf-8"),
                Parameters=[
                    {"ParameterKey": k, "UsePreviousValue": True}
                    if v == _HIDDEN
                    else {"ParameterKey": k, "ParameterValue": v}
                    for k, v in parameters.items()
                ],
                Capabilities=["CAPABILITY_IAM"],
            )
        except ClientError as failure:
            if "No updates are to be performed" in str(failure):
                return None
            raise
        return self._applied()

    def delete(self) -> None:
        if self._wait() is not None:
            self._client.delete_stack(StackName=self.name)
            self._wait()

    def _applied(self) -> State:
        state = self._wait() or State("DELETE_COMPLETE", {}, {})
        if state.status not in _APPLIED:
            raise self._failure("deploy.failed", state)
        return state

    def _wait(self) -> State | None:
        # A stack under review waits for a person, and never moves by itself.
        while (state := self._state()) and state.status != "REVIEW_IN_PROGRESS":
            if not state.status.endswith("_IN_PROGRESS"):
                break
            time.sleep(_POLL_SECONDS)
        return state

    def _state(self) -> State | None:
        try:
            [found] = self._client.describe_stacks(StackName=self.name)["Stacks"]
        except ClientError as failure:
            if "does not exist" in str(failure):
                return None
            raise
        return State(
            found["StackStatus"],
            {
                parameter["ParameterKey"]: parameter.get("ParameterValue", "")
                for parameter in found.get("Parameters", ())
            },
            {output["OutputKey"]: output["OutputValue"] for output in found.get("Outputs", ())},
        )

    def _failure(self, message: str, state: State) -> OperationError:
        reasons = "".join(
            f"\n  {reason}" for reason in [*self._invalid(), *reversed(list(self._reasons()))]
        )
        return OperationError(say(message, stack=self.name, status=state.status) + reasons)

    def _invalid(self) -> Iterator[str]:
        """What CloudFormation found wrong before it began. The stack's own events do not say."""
        # Older permissions lack this call, and the other reasons must still be shown.
        with suppress(ClientError):
            answer = self._client.describe_events(
                StackName=self.name, Filters={"FailedEvents": True}
            )
            events = answer.get("OperationEvents", [])
            for event in events:
                is_latest = event.get("OperationId") == events[0].get("OperationId")
                if is_latest and event.get("EventType") == "VALIDATION_ERROR":
                    place = event.get("ValidationPath") or event.get("LogicalResourceId")
                    yield f"{place}: {event.get('ValidationStatusReason')}"

    def _reasons(self) -> Iterator[str]:
        """Why each resource failed in the latest change, newest first."""
        pages = self._client.get_paginator("describe_stack_events").paginate(StackName=self.name)
        for event in (event for page in pages for event in page["StackEvents"]):
            reason = event.get("ResourceStatusReason", "")
            if reason == "User Initiated":
                return
            if event["ResourceStatus"].endswith("_FAILED") and "cancelled" not in reason:
                yield f"{event['LogicalResourceId']}: {reason}"
