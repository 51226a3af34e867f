"""A made-up AWS account, for the failures and limits that MiniStack cannot be made to show.

S3 is moto's. The rest stands in, as AWS's documentation describes it.
"""

import secrets
from contextlib import suppress

from botocore.exceptions import ClientError

from infra.local.storage import loopback_s3
from matcher_lambda.aws import aws_session
from tests.support.stand_ins import AwsError, stand_in
from tests.support.template import ACCOUNT, Template


class MadeUpAccount:
    """`statuses` are those that the stack will show, one for each look, ending in the last."""

    def __init__(self, s3_endpoint, monkeypatch):
        self.s3, self.name = loopback_s3(s3_endpoint), f"s{secrets.token_hex(4)}"
        self.statuses, self.parameters, self.outputs = [], {}, {}
        self.changes, self.events, self.invalid, self.failure = [], [], [], None
        self.services = {
            "sts": {"GetCallerIdentity": lambda: {"Account": ACCOUNT}},
            "cloudformation": {
                "DescribeStacks": self._describe,
                "DescribeStackEvents": lambda **_: {"StackEvents": self.events[::-1]},
                "DescribeEvents": lambda **_: {"OperationEvents": self.invalid},
                "CreateStack": lambda **asked: self._change("CREATE", asked),
                "UpdateStack": lambda **asked: self._change("UPDATE", asked),
                "DeleteStack": self._delete,
            },
        }
        monkeypatch.setenv("AWS_ENDPOINT_URL", s3_endpoint)
        monkeypatch.setattr("infra.deployment.account.aws_session", self._session)
        monkeypatch.setattr("infra.deployment.stack._POLL_SECONDS", 0)

    def _session(self, region):
        session = aws_session(region)
        for service, operations in self.services.items():
            stand_in(session, service, **operations)
        return session

    def _describe(self, **_):
        if not self.statuses:
            raise AwsError("ValidationError", f"Stack with id {self.name} does not exist")
        stack = {
            "StackStatus": self.statuses.pop(0) if self.statuses[1:] else self.statuses[0],
            "Parameters": [
                {"ParameterKey": k, "ParameterValue": "****" if k == "SmsGateway" else v}
                for k, v in self.parameters.items()
            ],
            "Outputs": [{"OutputKey": k, "OutputValue": v} for k, v in self.outputs.items()],
        }
        return {"Stacks": [stack]}

    def _delete(self, **_):
        self.changes.append("DELETE")
        self.statuses = []

    def _change(self, kind, asked):
        given = {
            one["ParameterKey"]: self.parameters[one["ParameterKey"]]
            if one.get("UsePreviousValue")
            else one["ParameterValue"]
            for one in asked["Parameters"]
        }
        parameters = Template().parameters | given
        if kind == "UPDATE" and parameters == self.parameters:
            raise AwsError("ValidationError", "No updates are to be performed.")
        self.changes.append(kind)
        self._note(self.name, f"{kind}_IN_PROGRESS", "User Initiated")
        if self.failure:
            self._note("Distribution", f"{kind}_FAILED", self.failure)
            self._note("Stage", f"{kind}_FAILED", "Resource creation cancelled")
            rollback = "ROLLBACK" if kind == "CREATE" else "UPDATE_ROLLBACK"
            self.statuses = [f"{rollback}_IN_PROGRESS", f"{rollback}_COMPLETE"]
            self.parameters = self.parameters or parameters
            return
        self.statuses, self.parameters = [f"{kind}_IN_PROGRESS", f"{kind}_COMPLETE"], parameters
        self.outputs = Template(**parameters, SiteBucket=f"{self.name}-site").outputs
        for bucket in ("DataBucket", "SiteBucket"):
            with suppress(ClientError):
                self.s3.create_bucket(Bucket=self.outputs[bucket])

    def _note(self, resource, status, reason):
        self.events.append(
            {
                "LogicalResourceId": resource,
                "ResourceStatus": status,
                "ResourceStatusReason": reason,
            }
        )
