"""Reach the council through the stored data itself, with the operator's own access."""

from infra.deployment.account import Account
from infra.deployment.stack import State
from matcher_lambda.season.state.authenticator import codes_required_since, issue_pass
from matcher_lambda.season.state.deployment import Deployment
from matcher_lambda.season.state.members import (
    admit_member,
    full_members,
    log_in_current_season,
    reset_authenticator,
)


class Council:
    def __init__(self, deployment: Deployment):
        self._deployment = deployment

    @classmethod
    def on_aws(cls, account: Account, state: State) -> "Council":
        data, site_url = account.store(state.outputs["DataBucket"]), state.outputs["SiteUrl"]
        # Admitting a member needs neither the site bucket, nor the matcher, nor mail.
        return cls(Deployment(data, data, site_url, lambda _: None, None))

    def members(self) -> list[str]:
        """The full ones."""
        return [member.name for member in full_members(self._deployment)]

    def admit(self, name: str, *, is_reset: bool = False) -> str:
        """Their link. The current season's log shows that it was made."""
        if is_reset:
            reset_authenticator(self._deployment, "", name)
        log_in_current_season(self._deployment, "", "admit_member", member=name)
        return self._link(name)

    def any_link(self) -> str | None:
        """A full member's, for checks, with a pass if codes are required. Nothing changes."""
        member = next(iter(full_members(self._deployment)), None)
        if member is None:
            return None
        link = self._link(member.name)
        if codes_required_since(self._deployment):
            return f"{link}.{issue_pass(self._deployment, member).text}"
        return link

    def _link(self, name: str) -> str:
        return admit_member(self._deployment, name).link(self._deployment.site_url, "en")
