"""Texts through Amazon SNS, or through any gateway that a TOML file describes. Internal."""

import json
import re
import tomllib
from collections.abc import Callable, Iterator, Mapping
from functools import cache, partial
from typing import TYPE_CHECKING, Self
from urllib.parse import quote, urlencode, urlsplit

import urllib3
from botocore.exceptions import BotoCoreError, ClientError, ReadTimeoutError
from pydantic import BaseModel, ConfigDict, Field, JsonValue, ValidationError

from matcher_lambda.formats.input.phones import ISRAEL, as_dialled
from matcher_lambda.season.delivery.refusals import (
    AddressRefusedError,
    DroppedError,
    MailError,
    NotAcceptedError,
    UnansweredError,
)
from matcher_lambda.season.storage.refusals import MailAccountError
from matcher_lambda.wording import say

if TYPE_CHECKING:
    from mypy_boto3_sns import SNSClient

_BLANK = re.compile(r"\$\{(\w+)\}|\{(\w+)\}")
_LOOPBACK = ("localhost", "127.0.0.1", "::1")
_TIMEOUT = urllib3.Timeout(connect=5, read=30)

Table = dict[str, JsonValue]


class GatewayFileError(Exception):
    """Its text says what is wrong with the file."""


class Gateway(BaseModel):
    """`secrets` are the values of the environment's variables that the file names."""

    model_config = ConfigDict(extra="forbid", frozen=True, serialize_by_alias=True)

    url: str
    headers: dict[str, str] = Field(default_factory=dict)
    as_json: Table | None = Field(None, alias="json")
    form: Table | None = None
    accepted: Table = Field(default_factory=dict)
    secrets: dict[str, str] = Field(default_factory=dict, repr=False)

    @classmethod
    def parse(cls, content: bytes, environment: Mapping[str, str]) -> Self:
        try:
            own = cls.model_validate(tomllib.loads(content.decode("utf-8-sig")))
        except (UnicodeDecodeError, tomllib.TOMLDecodeError) as failure:
            raise GatewayFileError(say("serve.sms_not_toml", reason=failure)) from None
        except ValidationError as failure:
            key = ".".join(map(str, failure.errors()[0]["loc"][:2]))
            raise GatewayFileError(say("serve.sms_bad_key", key=key)) from None
        if (own.as_json is None) == (own.form is None):
            raise GatewayFileError(say("serve.sms_one_body"))
        texts = _flat([own.url, dict(own.headers), own.as_json, own.form])
        found = [blank for _, text in texts for blank in _BLANK.findall(str(text))]
        variables, blanks = ({blank[part] for blank in found} - {""} for part in (0, 1))
        for name in sorted(variables):
            if not environment.get(name):
                raise GatewayFileError(say("serve.sms_no_variable", name=name))
        if blanks - {"phone", "local_phone"} != {"text"} or blanks == {"text"}:
            raise GatewayFileError(say("serve.sms_blanks"))
        own = own.model_copy(update={"secrets": {name: environment[name] for name in variables}})
        own._check_request()
        return own

    def _check_request(self) -> None:
        url, headers, _ = self._request("+972500000000", "\n", ISRAEL)
        try:
            parts = urlsplit(url)
            is_safe = parts.scheme == "https" or (
                parts.scheme == "http" and parts.hostname in _LOOPBACK
            )
            is_safe = is_safe and bool(parts.hostname) and parts.port != 0
        except ValueError:
            is_safe = False
        if not is_safe:
            raise GatewayFileError(say("serve.sms_bad_url"))
        for name, value in headers.items():
            if not (name + value).isascii() or not (name + value).isprintable():
                raise GatewayFileError(say("serve.sms_bad_key", key=f"headers.{name}"))

    def __call__(self, phone: str, text: str, country: str = ISRAEL) -> None:
        """It follows no redirect, which could take the secrets elsewhere."""
        url, headers, body = self._request(phone, text, country)
        try:
            answer = _pool().request("POST", url, body, headers=headers, redirect=False)
        except urllib3.exceptions.ReadTimeoutError:
            raise UnansweredError from None
        except urllib3.exceptions.ProtocolError:
            raise DroppedError from None
        except urllib3.exceptions.HTTPError:
            raise MailAccountError("text_unreachable") from None
        status = answer.status
        if status == 504:
            raise UnansweredError(status)
        if status >= 500 or status in (408, 429):
            raise MailAccountError("text_unreachable")
        if 300 <= status < 400 or status in (401, 402, 403, 404, 405):
            raise MailAccountError("text_account")
        if status >= 400:
            raise AddressRefusedError(status)
        if self.accepted and not _holds(answer.data, self.accepted):
            raise NotAcceptedError(status)

    def _request(self, phone: str, text: str, country: str) -> tuple[str, dict[str, str], bytes]:
        blanks = {"phone": phone, "local_phone": as_dialled(phone, country), "text": text}

        def fill(template: str, escape: Callable[[str], str] = str) -> str:
            return _BLANK.sub(
                lambda m: escape(self.secrets[m[1]] if m[1] else blanks[m[2]]), template
            )

        def filled(value: JsonValue) -> JsonValue:
            if isinstance(value, dict):
                return {name: filled(part) for name, part in value.items()}
            if isinstance(value, list):
                return list(map(filled, value))
            return fill(value) if isinstance(value, str) else value

        if self.form is None:
            kind, body = "application/json", json.dumps(filled(self.as_json))
        else:
            fields = _flat(filled(self.form))
            kind = "application/x-www-form-urlencoded"
            body = urlencode(
                [(n, own if isinstance(own, str) else json.dumps(own)) for n, own in fields]
            )
        headers = {name.title(): fill(value) for name, value in self.headers.items()}
        place, mark, query = self.url.partition("?")
        url = (
            fill(place, lambda own: own if own in self.secrets.values() else quote(own, safe=""))
            + mark
            + fill(query, partial(quote, safe=""))
        )
        return url, {"Content-Type": kind} | headers, body.encode()


@cache
def _pool() -> urllib3.PoolManager:
    return urllib3.PoolManager(maxsize=8, retries=False, timeout=_TIMEOUT)


def _flat(value: JsonValue, name: str = "") -> Iterator[tuple[str, JsonValue]]:
    """Each value under the name that a form gives it, such as `to[phones][0]`."""
    if not isinstance(value, dict | list):
        yield name, value
        return
    for key, part in value.items() if isinstance(value, dict) else enumerate(value):
        yield from _flat(part, f"{name}[{key}]" if name else str(key))


def _holds(answer: bytes, accepted: Table) -> bool:
    try:
        said = dict(_flat(json.loads(answer)))
    except ValueError:
        return False
    # To Python, false is 0.
    return all(
        name in said
        and said[name] == wanted
        and isinstance(said[name], bool) == isinstance(wanted, bool)
        for name, wanted in _flat(accepted)
    )


def send_by_sns(sns: "SNSClient", phone: str, text: str, _country: str = ISRAEL) -> None:
    try:
        sns.publish(
            PhoneNumber=phone,
            Message=text,
            MessageAttributes={
                "AWS.SNS.SMS.SMSType": {"DataType": "String", "StringValue": "Transactional"}
            },
        )
    except ReadTimeoutError:
        raise UnansweredError from None
    except BotoCoreError:
        raise MailAccountError("text_unreachable") from None
    except ClientError as failure:
        code = failure.response.get("Error", {}).get("Code", "")
        if code in ("AuthorizationError", "AccessDenied", "AccessDeniedException"):
            raise MailAccountError("text_account") from None
        is_final = code in ("InvalidParameter", "ParameterValueInvalid", "OptedOut")
        raise (AddressRefusedError if is_final else MailError)(code) from None
