"""How a server sends mail and texts."""

import os
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from infra.errors import UsageError
from infra.server.smtp import Mailer, MailServer
from matcher_lambda.season.state.deployment import Deployment
from matcher_lambda.sms import Gateway, GatewayFileError
from matcher_lambda.wording import say


def read_gateway(path: Path) -> Gateway:
    try:
        return Gateway.parse(path.read_bytes(), os.environ)
    except OSError as failure:
        raise UsageError(say("serve.sms_unreadable", path=path, reason=failure.strerror)) from None
    except GatewayFileError as failure:
        raise UsageError(f"{path}: {failure}") from None


class Channels(NamedTuple):
    """All are texts, which the server passes on to its matcher. `gateway` is in JSON."""

    smtp: str
    sender: str
    gateway: str

    @classmethod
    def checked(cls, smtp: str, sender: str, sms: Path | None) -> "Channels":
        if smtp:
            MailServer.parse(smtp, sender, os.environ)
        return cls(smtp, sender, read_gateway(sms).model_dump_json() if sms else "")

    def added_to(self, deployment: Deployment) -> Deployment:
        server = MailServer.parse(self.smtp, self.sender, os.environ) if self.smtp else None
        return replace(
            deployment,
            send_mail=Mailer(server) if server else None,
            send_text=Gateway.model_validate_json(self.gateway) if self.gateway else None,
            mail_sender=self.sender,
        )
