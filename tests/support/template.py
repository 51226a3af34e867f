"""The CloudFormation template with its functions worked out, as in a made-up account."""

import re
from functools import cache

from cfnlint.decode import cfn_yaml

from infra.deployment.stack import TEMPLATE

ACCOUNT, REGION, STACK = "123456789012", "il-central-1", "mechinot"
SENDER = "match@example.org"

_NOTHING = object()
_load = cache(lambda: cfn_yaml.load(str(TEMPLATE)))


class Template:
    """`names` gives parameters, and the names that AWS would make up. Others are their own."""

    def __init__(self, **names):
        source = _load()
        defaults = {
            name: str(one.get("Default", name)) for name, one in source["Parameters"].items()
        }
        self._conditions = source["Conditions"]
        self._names = {
            **{name: name for name in source["Resources"]},
            **defaults,
            "AWS::AccountId": ACCOUNT,
            "AWS::NoValue": _NOTHING,
            "AWS::Partition": "aws",
            "AWS::Region": names.pop("region", REGION),
            "AWS::StackId": "arn:stack/mechinot/made-up",
            "AWS::StackName": STACK,
            "AWS::URLSuffix": "amazonaws.com",
            "DataBucket": names.get("DataBucketName", "DataBucketName"),
            "MatcherFunction": f"{STACK}-matcher",
            "Distribution.DomainName": "site.example",
            **names,
        }
        for bucket in ("DataBucket", "SiteBucket"):
            self._names[f"{bucket}.Arn"] = f"arn:aws:s3:::{self._names[bucket]}"
        self.parameters = defaults
        self.resources = self._resolve(source["Resources"])
        self.outputs = {
            name: self._resolve(one["Value"]) for name, one in source["Outputs"].items()
        }

    def __getitem__(self, resource):
        return self.resources[resource]["Properties"]

    def statements_of(self, function):
        role = self[self[function]["Role"].removesuffix(".Arn")]
        policies = [*role["Policies"], *(self[name] for name in role["ManagedPolicyArns"])]
        return [one for policy in policies for one in policy["PolicyDocument"]["Statement"]]

    def _name(self, name):
        return self._names.get(name, name) if "." in name else self._names[name]

    def _resolve(self, node):
        match node:
            case {"Ref": name}:
                return self._name(name)
            case {"Fn::GetAtt": parts}:
                return self._name(".".join(parts))
            case {"Fn::Sub": text}:
                return re.sub(r"\$\{(.+?)\}", lambda found: self._name(found[1]), text)
            case {"Fn::If": [condition, then, otherwise]}:
                return self._resolve(
                    then if self._resolve(self._conditions[condition]) else otherwise
                )
            case {"Fn::And": parts}:
                return all(self._resolve(parts))
            case {"Fn::Not": [part]}:
                return not self._resolve(part)
            case {"Fn::Equals": [one, other]}:
                return self._resolve(one) == self._resolve(other)
            case dict():
                values = {key: self._resolve(value) for key, value in node.items()}
                return {key: value for key, value in values.items() if value is not _NOTHING}
            case list():
                return [value for value in map(self._resolve, node) if value is not _NOTHING]
        return node
