"""Authenticator codes, which the council can require beside a member's link.

A right code gives a *pass*, which is sent after the link's token for the rest of a working day.
"""

import base64
import hmac
import re
import secrets
from dataclasses import dataclass
from datetime import datetime, timedelta

import pyotp
from pydantic import AwareDatetime

from matcher_lambda.formats.input.text import usual_digits
from matcher_lambda.season.state.deployment import Deployment
from matcher_lambda.season.state.members import (
    Authenticator,
    Member,
    log_in_current_season,
    member_handle,
)
from matcher_lambda.season.storage import keys
from matcher_lambda.season.storage.refusals import (
    BadLinkError,
    ConflictError,
    RefusalError,
    TooManyError,
)
from matcher_lambda.season.storage.store import Record

PASS_LIFE = timedelta(hours=12)
_STEP_SECONDS = 30
_PASS = re.compile(r"\.(\d{1,12})_([0-9a-f]{40})$", re.ASCII)


class CouncilRules(Record):
    codes_required_since: AwareDatetime | None = None


@dataclass(frozen=True)
class Pass:
    text: str
    expires: datetime


def codes_required_since(deployment: Deployment) -> datetime | None:
    rules = deployment.data.get(keys.COUNCIL_RULES, CouncilRules)
    return rules.codes_required_since if rules else None


def set_codes_required(deployment: Deployment, by: str, *, is_required: bool) -> None:
    if is_required == bool(codes_required_since(deployment)):
        return
    log_in_current_season(deployment, by, "require_codes" if is_required else "stop_codes")
    rules = CouncilRules(codes_required_since=deployment.now() if is_required else None)
    deployment.data.update(keys.COUNCIL_RULES, CouncilRules, lambda _: rules, rules)


def begin_setup(deployment: Deployment, member: Member) -> tuple[str, pyotp.TOTP]:
    """A fresh salt, and the codes that it would give. Nothing is stored until one is confirmed."""
    _require_none(member)
    salt = secrets.token_hex(16)
    return salt, _codes(deployment, member, salt)


def confirm_setup(deployment: Deployment, member: Member, salt: str, code: str) -> Pass:
    _require_none(member)
    step = _step_of(_codes(deployment, member, salt), code, deployment.now())
    if step is None:
        raise RefusalError("wrong_code")
    new = Authenticator(salt=salt, last_step=step, last_try=secrets.token_hex(8))

    def add(stored: Member) -> Member:
        _require_same(stored, member)
        if stored.authenticator != new:
            _require_none(stored)
        return stored.with_authenticator(new)

    log_in_current_season(deployment, member.name, "set_up_authenticator")
    return issue_pass(deployment, deployment.data.update(_key(deployment, member), Member, add))


def sign_in(deployment: Deployment, member: Member, code: str) -> Pass:
    """A try is stored before it is answered, so tries made at once are all counted."""
    now, this_try = deployment.now(), secrets.token_hex(8)
    step = _step_of(_codes(deployment, member, _authenticator_of(member).salt), code, now)

    def note(stored: Member) -> Member:
        _require_same(stored, member)
        own = _authenticator_of(stored)
        if own.last_try == this_try:
            return stored
        if own.paused_until and now < own.paused_until:
            minutes = -((now - own.paused_until) // timedelta(minutes=1))
            raise TooManyError("too_many_codes", count=minutes)
        if step is None:
            return stored.with_authenticator(own.after_wrong_code(this_try, now))
        if step <= own.last_step:
            raise RefusalError("code_used")
        return stored.with_authenticator(own.after_right_code(this_try, step))

    after = deployment.data.update(_key(deployment, member), Member, note)
    if step is None:
        if _authenticator_of(after).paused_until:
            log_in_current_season(deployment, member.name, "pause_codes")
        raise RefusalError("wrong_code")
    log_in_current_season(deployment, member.name, "sign_in")
    return issue_pass(deployment, after)


def issue_pass(deployment: Deployment, member: Member) -> Pass:
    expires = (deployment.now() + PASS_LIFE).replace(microsecond=0)
    seconds = int(expires.timestamp())
    return Pass(f"{seconds}_{_signature(deployment, member, seconds)}", expires)


def require_pass(deployment: Deployment, member: Member, presented: str) -> None:
    """`presented` is the link's token, a full stop and the pass."""
    if found := _PASS.search(presented):
        expires = int(found[1])
        is_genuine = hmac.compare_digest(found[2], _signature(deployment, member, expires))
        if is_genuine and deployment.now().timestamp() <= expires:
            return
    _authenticator_of(member)
    raise BadLinkError("code_needed")


def _signature(deployment: Deployment, member: Member, expires: int) -> str:
    return _derived(deployment, member, "pass", str(expires)).hex()


def _codes(deployment: Deployment, member: Member, salt: str) -> pyotp.TOTP:
    key = base64.b32encode(_derived(deployment, member, "authenticator", salt)).decode()
    return pyotp.TOTP(key, interval=_STEP_SECONDS)


def _derived(deployment: Deployment, member: Member, purpose: str, text: str) -> bytes:
    """From the deployment's key, so that no second secret is stored. A new generation ends it."""
    message = f"{purpose} {member_handle(deployment, member.name)} {member.generation} {text}"
    return hmac.digest(deployment.secret, message.encode(), "sha256")[:20]


def _step_of(codes: pyotp.TOTP, code: str, now: datetime) -> int | None:
    """The steps before and after count too, for a slow typist or a phone's clock."""
    digits = re.sub(r"[^0-9]", "", usual_digits(code))
    if len(digits) != codes.digits:
        raise RefusalError("code_not_six_digits")
    step = int(now.timestamp()) // _STEP_SECONDS
    near = (step + 1, step, step - 1)
    return next((one for one in near if hmac.compare_digest(codes.generate_otp(one), digits)), None)


def _key(deployment: Deployment, member: Member) -> str:
    return keys.member(member_handle(deployment, member.name))


def _authenticator_of(member: Member) -> Authenticator:
    if member.authenticator is None:
        raise BadLinkError("authenticator_needed")
    return member.authenticator


def _require_none(member: Member) -> None:
    if member.authenticator:
        raise ConflictError("has_authenticator")


def _require_same(stored: Member, member: Member) -> None:
    if stored.generation != member.generation:
        raise BadLinkError("link_revoked")
