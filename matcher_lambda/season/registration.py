"""Registering, and asking for a lost link.

Neither request's answer depends on the roster: each sends one e-mail, whoever is registered.
"""

import secrets
from collections.abc import Callable
from typing import Annotated, Literal

from pydantic import Field, StrictBool, StrictStr

from matcher_lambda.formats import ids
from matcher_lambda.formats.addresses import is_address
from matcher_lambda.formats.json_document import Document
from matcher_lambda.formats.nearest import Names
from matcher_lambda.formats.problems import Place, Problem, error, raise_errors
from matcher_lambda.formats.text import clean
from matcher_lambda.season.letters import mail_may_fail, send_candidate_link, send_staff_link
from matcher_lambda.season.links import Token
from matcher_lambda.season.mail import Letter, send_letter
from matcher_lambda.season.places import Lists, attributes_from, listed, lists_of
from matcher_lambda.season.refusals import ConflictError, TooManyError
from matcher_lambda.season.roster import CandidateRecord
from matcher_lambda.season.season import Season
from matcher_lambda.season.store import Record
from matcher_lambda.wording import Language, say

Short = Annotated[StrictStr, Field(max_length=120)]

_MAILS_AN_HOUR = 4


class Registration(Document):
    """`other_id` and `unlisted` are the registrant's word that the usual checks do not fit."""

    name: Short
    id: Short
    other_id: StrictBool = False
    email: Annotated[StrictStr, Field(max_length=254)]
    gender: Literal["female", "male", "other", ""]
    school: Short
    city: Short
    unlisted: StrictBool = False


class LostLink(Document):
    """Staff give no id."""

    email: Annotated[StrictStr, Field(max_length=254)]
    id: Short = ""


def register(season: Season, form: Registration, language: Language) -> None:
    """Nothing is registered yet: the claim counts once its link is opened."""
    if not season.record.settings.registration or season.phase != "open":
        raise ConflictError("registration_closed")
    lists, id_, email = lists_of(season), ids.without_separators(clean(form.id)), clean(form.email)
    raise_errors([*_about_person(season, form, id_, email), *_about_places(form, lists)])
    _throttle(season, email)
    gender = {"gender": form.gender} if form.gender in ("female", "male") else {}
    claim = CandidateRecord(
        id=id_ if form.other_id else season.usual_id(id_),
        name=clean(form.name),
        email=email,
        attributes={**gender, **attributes_from(lists, form.school, form.city)},
        language=language,
        claim=secrets.token_hex(8),
    )
    season.store.create(season.keys.pending_claim(claim.claim or ""), claim)
    handle = f"{season.candidate(claim.id).handle}{claim.claim}"
    token = Token("claim", season.record.id, handle, 1, secret=season.secret)
    # Nothing that was typed is quoted, so that the form cannot carry a message to a stranger.
    words = say("mail.confirm_subject", language), [say("mail.confirm", language)]
    letter = Letter(language, *words, token.link(season.site_url, language))
    _require_sent(lambda: send_letter(season, email, letter))


def resend_link(season: Season, asked: LostLink, language: Language) -> None:
    email = clean(asked.email)
    raise_errors([] if is_address(email) else [_field("email", "needs_address")])
    _throttle(season, email)
    key = season.keys.candidate(season.candidate(ids.without_separators(clean(asked.id))).handle)
    candidate = season.store.get(key, CandidateRecord)
    _require_sent(lambda: _send_links(season, email, candidate, language))


def _send_links(
    season: Season, email: str, candidate: CandidateRecord | None, language: Language
) -> bool:
    if candidate and candidate.is_at(email):
        return send_candidate_link(season, candidate, "link")
    staffs = [
        s for s in season.record.staff if email.lower() in map(str.lower, season.addresses_of(s))
    ]
    if staffs:
        sent = [send_staff_link(season, staff, "link", [email]) for staff in staffs]
        return any(sent)
    words = say("mail.link_subject", language), [say("mail.no_link", language)]
    return send_letter(season, email, Letter(language, *words))


def _require_sent(send: Callable[[], bool]) -> None:
    with mail_may_fail():
        if send():
            return
    # No 503: a browser would repeat that by itself, and use up the address's letters for the hour.
    raise ConflictError("mail_refused")


def _field(name: str, code: str) -> Problem:
    return error(code, Place(field=name))


def _about_person(season: Season, form: Registration, id_: str, email: str) -> list[Problem]:
    must_be_israeli = season.record.settings.israeli_ids and not form.other_id
    faults = {
        ("name", "needs_name"): not clean(form.name),
        ("id", "needs_id"): not id_,
        ("id", "needs_israeli_id"): id_ and must_be_israeli and not ids.is_israeli_id(id_),
        ("email", "needs_address"): not is_address(email),
        ("gender", "needs_gender"): not form.gender,
    }
    return [_field(*where) for where, is_wrong in faults.items() if is_wrong]


def _about_places(form: Registration, lists: Lists) -> list[Problem]:
    problems = []
    for name, typed, names in (
        ("school", form.school, lists.schools),
        ("city", form.city, lists.cities),
    ):
        if not clean(typed):
            problems.append(_field(name, f"needs_{name}"))
        elif names and not form.unlisted and not listed(typed, names):
            nearest = Names(names).nearest(typed) or ""
            problems.append(error(f"unlisted_{name}", Place(field=name), nearest=nearest))
    return problems


def _throttle(season: Season, email: str) -> None:
    if season.deployment.send_mail is None:
        raise ConflictError("no_mail")
    hour = f"{season.now():%Y%m%d%H}"
    slots = (season.handle("mail", email.lower(), hour, str(n)) for n in range(_MAILS_AN_HOUR))
    if not any(season.store.create(season.keys.once(slot), Record()) for slot in slots):
        raise TooManyError("too_many_mails")
