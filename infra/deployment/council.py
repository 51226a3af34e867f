"""Reach the council through the stored data itself, with the operator's own access."""

from infra.deployment.account import Account
from infra.deployment.stack import State
from matcher_lambda.season.state.deployment import Deployment
from matcher_lambda.season.state.members import admit_member, member_names
from matcher_lambda.season.state.public import current_season_id
from matcher_lambda.season.state.season import Season


class Council:
    def __init__(self, deployment: Deployment):
        self._deployment = deployment

    @classmethod
    def on_aws(cls, account: Account, state: State) -> "Council":
        data, site_url = account.store(state.outputs["DataBucket"]), state.outputs["SiteUrl"]
        # Admitting a member needs neither the site bucket, nor the matcher, nor mail.
        return cls(Deployment(data, data, site_url, lambda _: None, None))

    def members(self) -> list[str]:
        return member_names(self._deployment)

    def admit(self, name: str) -> str:
        """Their link. The current season's log shows that it was made."""
        if season_id := current_season_id(self._deployment):
            Season.load(self._deployment, season_id).log("", "admit_member", member=name)
        return self._link(name)

    def any_link(self) -> str | None:
        """An existing member's, for checks. Nothing changes."""
        return next(map(self._link, self.members()), None)

    def _link(self, name: str) -> str:
        return admit_member(self._deployment, name).link(self._deployment.site_url, "en")
