"""Let a council member in through the bucket itself."""

from botocore.exceptions import BotoCoreError, ClientError

from infra.errors import UsageError
from matcher_lambda.handlers import S3_CONFIG, aws_session
from matcher_lambda.season.deployment import Deployment
from matcher_lambda.season.members import admit_member
from matcher_lambda.season.public import current_season_id
from matcher_lambda.season.season import Season
from matcher_lambda.season.store import Store
from matcher_lambda.wording import say


def link_from_bucket(name: str, data_bucket: str, site_url: str) -> str:
    try:
        data = Store(aws_session().client("s3", config=S3_CONFIG), data_bucket)
        # Admitting a member touches neither the site, the matcher nor the mail.
        deployment = Deployment(data, data, site_url.rstrip("/"), lambda _: None, None)
        if season_id := current_season_id(deployment):
            Season.load(deployment, season_id).log("", "admit_member", member=name)
        return admit_member(deployment, name).link(deployment.site_url, "en")
    except (BotoCoreError, ClientError) as failure:
        raise UsageError(say("cli.bucket_failed", bucket=data_bucket, reason=failure)) from None
