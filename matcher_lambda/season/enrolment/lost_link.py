"""Asking for a lost link. The answer does not depend on the roster."""

from collections.abc import Sequence
from datetime import datetime
from typing import Annotated

from pydantic import Field, StrictStr

from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.input.addresses import is_address
from matcher_lambda.formats.input.problems import field_errors, raise_errors
from matcher_lambda.formats.input.text import clean
from matcher_lambda.season.enrolment.registration import Short
from matcher_lambda.season.notices.addresses import address_handle
from matcher_lambda.season.notices.budget import admit_visitor, count_visitors_mail, is_mail_paused
from matcher_lambda.season.notices.notice import notice
from matcher_lambda.season.notices.outbox import post
from matcher_lambda.season.parties.roster import CandidateRecord, find_candidate
from matcher_lambda.season.parties.team import colleagues_at, link_notice
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.season_record import SeasonRecord
from matcher_lambda.season.state.staff import Staff
from matcher_lambda.season.storage import keys
from matcher_lambda.wording import Language
from matcher_lambda.wording.voice import added_code

_EARLIER_SEASONS = 2

_Party = CandidateRecord | Staff


class LostLink(Document):
    """A request for a lost link. A candidate gives an id, and a program's staff do not."""

    email: Annotated[StrictStr, Field(max_length=254)]
    id: Short = ""


def resend_link(shown: Season, asked: LostLink, language: Language) -> None:
    """Mail the link again, if the season on the site or a recent one knows the address.

    The limits are those of the season on the site. A failure to send is not reported, since that
    would reveal that the address is known.
    """
    email, id_ = clean(asked.email), clean(asked.id)
    raise_errors(field_errors({"email": not is_address(email) and "needs_address"}))
    # While no mail goes, a repeat only takes the place of the one that waits.
    admit_visitor(shown, email, is_free=is_mail_paused(shown))
    seasons = [shown, *_earlier_seasons(shown)]
    found = [(season, party) for season in seasons for party in _parties(season, email, id_)]
    newest = [(season, party) for season, party in found if season is found[0][0]]
    # Earlier seasons' links share the mail, so that they take nothing more from the limits.
    earlier = " ".join(
        f"{season.record.id}:{_handle(season, party)}:{party.generation}"
        for season, party in found[len(newest) :]
    )
    for season, party in newest:
        count_visitors_mail(shown)
        address = address_handle(season, email)
        link = notice(
            "staff" if isinstance(party, Staff) else "candidate", _handle(season, party), "link"
        )
        link = link.with_facts(added_language=added_code())
        post(season, link.with_facts(address=address, earlier=earlier).on("link", address).anew())
    for season in seasons:
        colleagues = colleagues_at(season, email)
        for staff, own in colleagues:
            count_visitors_mail(shown)
            post(season, link_notice(season, staff, own.handle, email, language).anew())
        if colleagues:
            break


def _handle(season: Season, party: _Party) -> str:
    return party.handle if isinstance(party, Staff) else season.candidate(party.id).handle


def _parties(season: Season, email: str, id_: str) -> Sequence[_Party]:
    candidate = find_candidate(season, id_)
    if candidate and candidate.is_at(email):
        return [candidate]
    staffs = season.record.staff
    return [
        staff for staff in staffs if email.lower() in map(str.lower, season.addresses_of(staff))
    ]


def _earlier_seasons(shown: Season) -> list[Season]:
    """Newest first. A later season is not on the site yet, so its links are not given out."""

    def order(record: SeasonRecord) -> tuple[datetime, str]:
        return record.settings.deadline, record.id

    ids = set(map(keys.folder_in, shown.store.folders(keys.SEASONS))) - {shown.record.id}
    records = (shown.store.get(keys.SeasonKeys(id_).record, SeasonRecord) for id_ in ids)
    earlier = [
        record
        for record in filter(None, records)
        if (record.condition, record.kind) == ("live", shown.record.kind)
        and order(record) < order(shown.record)
    ]
    recent = sorted(earlier, key=order, reverse=True)[:_EARLIER_SEASONS]
    return [Season(shown.deployment, record) for record in recent]
