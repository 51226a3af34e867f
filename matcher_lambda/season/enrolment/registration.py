"""Registering. The answer does not depend on the roster."""

import secrets
from typing import Annotated, Literal

from pydantic import Field, StrictBool, StrictStr

from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.input import ids
from matcher_lambda.formats.input.addresses import is_address
from matcher_lambda.formats.input.nearest import Names
from matcher_lambda.formats.input.phones import example_phone, usual_phone
from matcher_lambda.formats.input.problems import (
    InputError,
    Place,
    Problem,
    error,
    field_errors,
    raise_errors,
)
from matcher_lambda.formats.input.text import clean, usual_digits
from matcher_lambda.season.enrolment.questions import with_answers
from matcher_lambda.season.notices.addresses import address_handle
from matcher_lambda.season.notices.budget import (
    admit_visitor,
    count_visitors_mail,
    replaces_delayed,
)
from matcher_lambda.season.notices.notice import notice
from matcher_lambda.season.notices.outbox import post
from matcher_lambda.season.parties.details import Contacts
from matcher_lambda.season.parties.places import Lists, attributes_from, listed, lists_of
from matcher_lambda.season.parties.roster import CandidateRecord, find_candidate
from matcher_lambda.season.state.questions import NewAnswers, Replies
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.settings import Settings
from matcher_lambda.season.storage.refusals import ConflictError
from matcher_lambda.wording import Language
from matcher_lambda.wording.voice import added_code

Short = Annotated[StrictStr, Field(max_length=120)]


class Registration(Document):
    """The registration form.

    With `other_id` the registrant states that their id is not Israeli, and with `unlisted` that
    their school or city is not on the council's lists. The phone and the parent's details are
    kept only if the season asks for them. `answers` are to the council's questions, by their ids.
    """

    name: Short
    id: Short
    other_id: StrictBool = False
    email: Annotated[StrictStr, Field(max_length=254)]
    gender: Literal["female", "male", "other", ""]
    school: Short
    city: Short
    unlisted: StrictBool = False
    phone: Short = ""
    parent_email: Annotated[StrictStr, Field(max_length=254)] = ""
    parent_consents: StrictBool = False
    answers: Replies | None = None


def register(season: Season, form: Registration, language: Language) -> None:
    """Nothing is registered yet: the claim counts once its link is opened."""
    if not season.record.settings.registration or season.phase != "open":
        raise ConflictError("registration_closed")
    lists, id_, email = lists_of(season), clean(form.id), clean(form.email)
    contacts, problems = _contacts(season.record.settings, form)
    problems = [*_about_person(season, form, id_, email), *problems, *_about_places(form, lists)]
    try:
        season.record.questions.changes({}, form.answers or {}, language)
    except InputError as failure:
        problems += failure.problems
    raise_errors(problems)
    known = find_candidate(season, id_)
    gender = {"gender": form.gender} if form.gender in ("female", "male") else {}
    claim = CandidateRecord(
        id=known.id if known else season.usual_id(usual_digits(id_)),
        name=clean(form.name),
        email=email,
        attributes={**gender, **attributes_from(lists, form.school, form.city)},
        contacts=contacts,
        language=language,
        added_language=added_code(),
        claim=secrets.token_hex(8),
        registered_at=season.now(),
    )
    claim = with_answers(season, claim, NewAnswers(answers=form.answers), language)
    link = notice(
        "other", address_handle(season, email), "registration", claim=claim.claim, language=language
    )
    link = link.with_facts(added_language=claim.added_language)
    link = link.concerning(season.candidate(claim.id).handle)
    is_repeat = replaces_delayed(season, link)
    admit_visitor(season, email, is_free=is_repeat)
    season.store.create(season.keys.pending_claim(claim.claim or ""), claim)
    if not is_repeat:
        count_visitors_mail(season)
    post(season, link)


def _field(name: str, code: str) -> Problem:
    return error(code, Place(field=name))


def _about_person(season: Season, form: Registration, id_: str, email: str) -> list[Problem]:
    return [
        *([] if clean(form.name) else [_field("name", "needs_name")]),
        *about_id(season, id_, form.other_id),
        *([] if is_address(email) else [_field("email", "needs_address")]),
        *([] if form.gender else [_field("gender", "needs_gender")]),
    ]


def _contacts(settings: Settings, form: Registration) -> tuple[Contacts, list[Problem]]:
    typed = clean(form.phone) if settings.ask_phone != "no" else ""
    parent = clean(form.parent_email) if settings.ask_parent != "no" else ""
    contacts, faults = read_contacts(settings, typed, parent, form.parent_consents)
    needs_parent = settings.ask_parent == "required"
    lacks = {
        "phone": settings.ask_phone == "required" and not typed,
        "parent_email": needs_parent and not parent,
        "parent_consents": needs_parent and not form.parent_consents,
    }
    codes = {name: faults.get(name) or (lack and f"needs_{name}") for name, lack in lacks.items()}
    return contacts, contact_errors(settings, codes)


def read_contacts(
    settings: Settings, typed: str, parent: str, consents: bool
) -> tuple[Contacts, dict[str, object]]:
    """The phone and the parent's address, and a code for each that was given but is wrong."""
    phone = usual_phone(typed, settings.phone_country) if typed else None
    faults: dict[str, object] = {
        "phone": typed and not phone and "needs_phone",
        "parent_email": parent and not is_address(parent) and "needs_parent_email",
    }
    consents = bool(parent) and consents
    return Contacts(phone=phone, parent_email=parent or None, parent_consents=consents), faults


def contact_errors(settings: Settings, codes: dict[str, object]) -> list[Problem]:
    """The example of a phone is one of the season's country."""
    if settings.is_in_israel or not codes["phone"]:
        return field_errors(codes)
    example = example_phone(settings.phone_country)
    phone = error("needs_phone_like", Place(field="phone"), example=example)
    return [phone, *field_errors(codes | {"phone": None})]


def about_id(season: Season, id_: str, is_other_kind: bool) -> list[Problem]:
    id_ = usual_digits(id_)
    if not id_.strip("0 -"):
        return [
            _field(
                "id",
                "needs_israeli_id" if id_ and season.record.settings.israeli_ids else "needs_id",
            )
        ]
    must_be_israeli = season.record.settings.israeli_ids and not is_other_kind
    is_wrong = must_be_israeli and not ids.is_israeli_id(ids.without_separators(id_))
    return [_field("id", "needs_israeli_id")] if is_wrong else []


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
