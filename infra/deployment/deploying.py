"""Build everything, and bring a stack and its site up to date. Any step can be repeated."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from hashlib import sha256
from pathlib import Path
from typing import Any

from botocore.exceptions import ClientError

from infra.deployment.account import Account, error_code
from infra.deployment.packaging import build_zip
from infra.deployment.stack import TEMPLATE, Stack, State
from infra.errors import UsageError
from matcher_lambda.season.storage.s3 import S3Store
from matcher_lambda.wording import say
from site_build.freeze import build_site
from site_build.upload import upload_site


@dataclass(frozen=True)
class Build:
    code: bytes
    site: Path
    addresses: Sequence[str]

    @property
    def digest(self) -> str:
        return sha256(self.code).hexdigest()


def build_into(folder: Path) -> Build:
    built = Build(build_zip(), folder / "site", build_site(folder / "site"))
    (folder / "lambda.zip").write_bytes(built.code)
    (folder / TEMPLATE.name).write_bytes(TEMPLATE.read_bytes())
    return built


def parameters_for(stack: Stack, before: State | None, chosen: Mapping[str, str]) -> dict[str, str]:
    """What is not `chosen` stays as it was."""
    account = stack.account
    first = {"DataBucketName": account.bucket_name(stack.name, "data")}
    if before is None and _is_there(account, account.store(first["DataBucketName"])):
        raise UsageError(say("deploy.bucket_kept", bucket=first["DataBucketName"]))
    parameters = {**(before.parameters if before else first), **chosen}
    if parameters.get("DomainName") and not parameters.get("CertificateArn"):
        raise UsageError(say("deploy.needs_certificate"))
    return parameters


def deploy(
    stack: Stack,
    before: State | None,
    parameters: Mapping[str, str],
    built: Build,
    tell: Callable[[str], object],
) -> State:
    wanted = {**parameters, **_upload_code(stack, built)}
    if before is None:
        tell(say("deploy.creating", stack=stack.name))
        state = stack.create(wanted)
    else:
        tell(say("deploy.updating", stack=stack.name))
        state = stack.update(wanted) or before
    count = upload_site(
        stack.account.store(state.outputs["SiteBucket"]), built.site, built.addresses
    )
    tell(say("deploy.uploaded", count=count))
    return state


def _upload_code(stack: Stack, built: Build) -> dict[str, str]:
    """The stack needs its code before it has a bucket, so this bucket is not the stack's."""
    account = stack.account
    store = account.store(account.bucket_name(stack.name, "code"))
    if not _is_there(account, store):
        # A new bucket is private and encrypted. us-east-1 is the one region that must go unnamed.
        place = {"CreateBucketConfiguration": {"LocationConstraint": account.region}}
        options: dict[str, Any] = {} if account.region == "us-east-1" else place
        store.client.create_bucket(Bucket=store.bucket, **options)
    key = f"{built.digest}.zip"
    if key not in store.keys(key):
        store.create(key, built.code)
    return {"CodeBucket": store.bucket, "CodeKey": key}


def _is_there(account: Account, store: S3Store) -> bool:
    """Someone else's bucket of that name is refused, and never used."""
    try:
        store.client.head_bucket(Bucket=store.bucket, ExpectedBucketOwner=account.id)
    except ClientError as failure:
        if error_code(failure) in ("404", "NoSuchBucket"):
            return False
        raise
    return True
