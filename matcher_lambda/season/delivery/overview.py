"""The outbox as the council sees it: whom each notice is for, and what it is."""

from datetime import datetime
from typing import Literal

from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.season.delivery.errand import digest_held_until
from matcher_lambda.season.delivery.letter import person_at
from matcher_lambda.season.delivery.letters import sort_of
from matcher_lambda.season.messages.announcements import TrialMail
from matcher_lambda.season.notices.notice import COUNCIL, Channel, Missed, Notice
from matcher_lambda.season.notices.outbox import Slip
from matcher_lambda.season.parties.disputes import Dispute
from matcher_lambda.season.parties.mail_log import mail_log
from matcher_lambda.season.parties.roster import CandidateRecord
from matcher_lambda.season.parties.team import team_of
from matcher_lambda.season.state.season import Season
from matcher_lambda.wording import Language, area, say


class Addressee(Document):
    """A `candidate` has a handle, and so a card. With no `name` or `address`, they are gone."""

    side: Literal["candidate", "program", "other"] = "other"
    handle: str | None = None
    name: str | None = None
    address: str | None = None


class Item(Document):
    """`id` names it in an order. It is next tried `at` that time, or else failed then."""

    id: str
    to: Addressee
    kind: str
    channel: Channel
    at: datetime
    tries: int
    cause: str | None
    why: str | None
    missed: Missed


def cause_in_words(cause: str, language: Language) -> str:
    """Any other cause is that of a pause, which has its own words."""
    return say(f"outbox.why_{cause if f'why_{cause}' in area('outbox') else 'account'}", language)


def item_of(season: Season, slip: Slip, language: Language) -> Item | None:
    """None if it has gone since it was listed."""
    own = season.store.get(slip.key, Notice)
    if own is None or own.reader == "group":
        return None
    return Item(
        id=slip.serial,
        to=_addressee(season, own, language),
        kind=sort_of(own),
        channel=own.channel,
        at=_time_of(season, slip),
        tries=own.tries,
        cause=own.cause,
        why=own.cause and cause_in_words(own.cause, language),
        missed=own.missed,
    )


def _time_of(season: Season, slip: Slip) -> datetime:
    """A line that is due may still wait for its program's next digest."""
    if slip.way != "digest" or slip.cause:
        return slip.due
    return max(slip.due, digest_held_until(season, mail_log(season, slip.to)) or slip.due)


def _addressee(season: Season, own: Notice, language: Language) -> Addressee:
    store, keys = season.store, season.keys
    for staff in season.record.staff:
        if staff.handle == own.to:
            names = ", ".join(season.program_name(id_, language) for id_ in staff.programs)
            return Addressee(
                side="program", name=names, address=", ".join(season.addresses_of(staff)) or None
            )
        if own.facts.get("team") == staff.team and (
            colleague := team_of(season, staff).colleagues.get(own.to)
        ):
            return Addressee(name=colleague.name, address=colleague.email)
    if person := person_at(season, own.to):
        address = person.contacts.phone if own.channel == "text" else person.email
        address = person.contacts.parent_email if own.missed == "parent" else address
        is_theirs = own.reader == "candidate"
        return Addressee(
            side="candidate",
            handle=own.to,
            name=person.name or person.id,
            address=address if is_theirs else None,
        )
    if own.to == COUNCIL:
        return Addressee(
            name=say("outbox.council", language), address=season.record.settings.contact
        )
    if own.kind == "registration" and (
        claim := store.get(keys.pending_claim(own.facts["claim"]), CandidateRecord)
    ):
        return Addressee(name=claim.name, address=claim.email)
    if own.kind == "trial" and (trial := store.get(keys.job_input(own.to), TrialMail)):
        return Addressee(address=trial.address)
    if (dispute := store.get(keys.dispute(own.to), Dispute)) and dispute.loser:
        return Addressee(name=dispute.loser.name, address=dispute.loser.email)
    return Addressee()
