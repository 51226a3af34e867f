"""An echo that passes through every part of a deployment, and touches no season.

A member posts a small file, the API reads it and starts the matcher, the matcher copies it, and
the member downloads the copy. Both expire with the inbox.
"""

from matcher_lambda.season.state.deployment import Deployment, JobEvent
from matcher_lambda.season.state.tickets import (
    DeploymentInbox,
    IssuedTicket,
    issue_ticket,
    posted_file,
    read_ticket,
)

_TICKETS = "checkup"
_BYTES = 1024
_KEYS = DeploymentInbox.keys


def echo_ticket(deployment: Deployment) -> IssuedTicket:
    return issue_ticket(DeploymentInbox(deployment), _TICKETS, _BYTES)


def start_echo(deployment: Deployment, ticket_text: str) -> str:
    """Start the copy, and return the address at which it will appear."""
    inbox = DeploymentInbox(deployment)
    ticket = read_ticket(inbox, _TICKETS, ticket_text)
    posted_file(inbox, ticket)
    deployment.invoke_matcher(JobEvent(season=_KEYS.season, job=ticket.id))
    return deployment.data.download_url(_KEYS.export(ticket.id), "echo.txt")


def is_echo(event: JobEvent) -> bool:
    return event.season == _KEYS.season


def echo(deployment: Deployment, event: JobEvent) -> None:
    if blob := deployment.data.read(_KEYS.upload(event.job), at_most=_BYTES):
        deployment.data.create(_KEYS.export(event.job), blob.content)
