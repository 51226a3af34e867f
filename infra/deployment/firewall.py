"""The optional limit on requests from one address, which is a stack of its own."""

from infra.deployment.stack import FIREWALL, Stack

_REGION = "us-east-1"


def raise_firewall(site: Stack, rate_limit: int) -> str:
    """Returns the ARN that the site's stack needs."""
    stack, wanted = _stack_for(site), {"RateLimit": str(rate_limit)}
    before = stack.settled()
    state = (stack.update(wanted) or before) if before else stack.create(wanted)
    return state.outputs["WebAclArn"]


def remove_firewall(site: Stack) -> None:
    """Call this once the site no longer uses it."""
    stack = _stack_for(site)
    if stack.settled():
        stack.delete()


def _stack_for(site: Stack) -> Stack:
    name = f"{site.name}-firewall-{site.account.region}"
    return Stack(site.account.in_region(_REGION), name, FIREWALL)
