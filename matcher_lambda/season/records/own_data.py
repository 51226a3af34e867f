"""All that a season holds about one candidate, as a file for them to read."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

from matcher_lambda.season.aftermarket.survey import QUESTIONS, Survey
from matcher_lambda.season.messages.announcements import announcements_of
from matcher_lambda.season.messages.received import message_in_words, messages_for
from matcher_lambda.season.parties.access import CandidateAccess
from matcher_lambda.season.parties.mail_log import mail_log
from matcher_lambda.season.records.stored_kinds import Section
from matcher_lambda.season.runs.results import (
    CandidateResult,
    is_in_release,
    released_result,
)
from matcher_lambda.season.seats.directory import standing_of
from matcher_lambda.season.seats.ledger import current_seats
from matcher_lambda.season.seats.seekers import seeker_of
from matcher_lambda.season.seats.standing import Standing
from matcher_lambda.season.state.audit_log import Log, is_look, own_log
from matcher_lambda.season.state.local_dates import on_clock, written_day
from matcher_lambda.season.state.settings import in_language
from matcher_lambda.season.storage.refusals import NotFoundError, TooManyError
from matcher_lambda.season.submissions.rankings import own_ranking
from matcher_lambda.season.submissions.revisions import (
    RankingSubmission,
    earlier_versions,
    submission_at,
)
from matcher_lambda.season.visits.applications import applications_of, ever_applied
from matcher_lambda.season.visits.forms import said_to
from matcher_lambda.wording import Language, area, render, say, texts_of, value_label

# A heading, and then its lines.
Rows = Iterator[tuple[str, ...]]

_LOOKS_OF_PROGRAMS = ("look_up", "check_assigned")


@dataclass(frozen=True)
class _Reader:
    me: CandidateAccess
    language: Language

    def say(self, name: str, /, **values: object) -> str:
        return say(f"own_data.{name}", self.language, **values)

    def time(self, moment: datetime) -> str:
        settings = self.me.season.record.settings
        return f"{written_day(settings, moment, self.language)}, {on_clock(settings, moment)}"

    def program(self, id_: str | None) -> str:
        return self.me.season.program_name(id_, self.language) if id_ else self.say("no_seat")

    def fields(self, values: Mapping[str, object]) -> Rows:
        """A name that the catalogue lacks is a roster's own heading."""
        for name, value in values.items():
            label = self.say(f"field_{name}") if f"field_{name}" in area("own_data") else name
            if isinstance(value, Mapping):
                yield from self.fields(value)
            elif isinstance(value, bool):
                yield label, self.say("yes" if value else "no")
            elif isinstance(value, datetime):
                yield label, self.time(value)
            elif value:
                yield label, value_label(str(value), self.language)

    @cached_property
    def log(self) -> Log:
        log = own_log(self.me.season, self.me.party.handle)
        if not log.is_whole:
            raise TooManyError("busy")
        return log

    @cached_property
    def since(self) -> datetime:
        """Until then their handle was another person's, if it ever was."""
        return self.log.held_since(self.me.party.handle, bool(self.me.candidate.taken_in))

    @cached_property
    def standing(self) -> Standing | None:
        season, candidate = self.me.season, self.me.candidate
        if season.record.release is None or not is_in_release(season, candidate):
            return None
        return standing_of(season, current_seats(season), candidate)


def _details(reader: _Reader) -> Rows:
    own, extensions = reader.me.candidate, reader.me.season.record.extensions
    yield from reader.fields(
        dict(own.identity) | {"contacts": own.contacts.model_dump(exclude_defaults=True)}
    )
    yield from reader.fields(own.attributes | own.private)
    yield from reader.fields(
        {
            "language": own.added_language
            or (own.language and texts_of("site.language")[own.language]),
            "registered_at": own.registered_at,
            "extension": extensions.get(reader.me.party.handle),
            "withdrawn": own.withdrawn or None,
        }
    )
    for earlier in own.earlier:
        yield reader.say("earlier"), *filter(None, [earlier.name, earlier.id])
    # After a dispute, the roster's row may describe the id's former holder.
    if not own.taken_in:
        now = dict(own.identity) | dict(own.contacts) | own.attributes
        said = own.imported.model_dump(exclude={"attributes"}) | own.imported.attributes
        for label, value in reader.fields({k: v for k, v in said.items() if v != now.get(k)}):
            yield reader.say("in_roster", label=label), value


def _applications(reader: _Reader) -> Rows:
    season, handle = reader.me.season, reader.me.party.handle
    standing = applications_of(season, handle)
    for id_ in ever_applied(season, handle):
        lines = []
        if bookings := standing.get(id_):
            lines.append(reader.say("applied", time=reader.time(bookings.applications[handle].at)))
        if bookings and (day := bookings.day_of(handle)):
            text = "visit_cancelled" if day.is_cancelled else "visit"
            lines.append(reader.say(text, time=reader.time(day.starts_at), place=day.place))
        said = said_to(season, season.program(id_), handle, reader.language)
        lines += [reader.say("answers_kept")] if said and not bookings else []
        lines += (reader.say("answer", question=own.question, answer=own.answer) for own in said)
        if lines:
            yield reader.program(id_), *lines


def _lists(reader: _Reader) -> Rows:
    season, candidate, party = reader.me.season, reader.me.candidate, reader.me.party
    in_force = own_ranking(season, candidate)
    for version in reversed(earlier_versions(season, party)):
        if candidate.owns(version):
            own = submission_at(season, party, version, RankingSubmission)
            ranking = enumerate(map(reader.program, own.content.ranking), 1)
            places = [reader.say("place", number=number, name=name) for number, name in ranking]
            receipt = "receipt_in_force" if own == in_force else "receipt"
            yield (
                reader.time(own.receipt.at),
                reader.say(receipt, code=own.receipt.code),
                *(places or [reader.say("empty_list")]),
                *([reader.say("submitted_by_council")] if own.by else []),
            )


def _messages(reader: _Reader) -> Rows:
    for message in messages_for(reader.me.season, reader.me.candidate):
        subject, paragraphs = message_in_words(reader.me.season, message, reader.language)
        yield reader.time(message.at), subject, *paragraphs


def _announcements(reader: _Reader) -> Rows:
    for sent in reversed(announcements_of(reader.me.season).values()):
        if reader.me.party.handle in sent.candidates and sent.at > reader.since:
            subject, paragraphs = sent.words.written_in(reader.language)
            yield reader.time(sent.at), subject, *paragraphs


def _mail(reader: _Reader) -> Rows:
    for mail in mail_log(reader.me.season, reader.me.party.handle).mails:
        kind = say(f"council.mailed_{mail.kind}", reader.language)
        outcome = say(f"council.mail_{mail.outcome}", reader.language)
        yield reader.time(mail.at), mail.subject or kind, outcome


def _result(reader: _Reader) -> Rows:
    with suppress(NotFoundError):  # they were not in the match
        if reader.standing and (
            result := released_result(reader.me.season, reader.me.party, CandidateResult)
        ):
            yield reader.say("by_match"), reader.program(result.program)


def _seat(reader: _Reader) -> Rows:
    if (own := reader.standing) is None:
        return
    yield reader.say("seat_now"), reader.program(own.seat)
    for before, change in own.history:
        how = say(f"placements.how_{change.cause}", reader.language)
        yield reader.time(change.at), how, reader.program(change.program or before)
    for offer in own.now.ledger.offers:
        if offer.candidate == own.handle and offer.at > reader.since:
            offered = reader.say(f"offer_{offer.state}", name=reader.program(offer.program))
            yield reader.time(offer.at), offered


def _answers(reader: _Reader) -> Rows:
    if (own := reader.standing) is None:
        return
    answer, seeker = own.answer, seeker_of(own.season, own.now, own.handle)
    yield from reader.fields(
        {
            "confirmed_at": answer.confirmed_at,
            "confirmed_by": answer.confirmed_by and reader.say(f"by_{answer.confirmed_by}"),
            "waits": answer.waits,
            "extended_to": answer.extended_to,
            "seeking": seeker and {"seeking": True, "note": seeker.note},
        }
    )


def _survey(reader: _Reader) -> Rows:
    season = reader.me.season
    if season.acting:
        yield reader.say("survey"), reader.say("survey_is_personal")
    elif reader.standing:
        survey = season.store.get(season.keys.survey(reader.me.party.handle), Survey) or Survey()
        for question in QUESTIONS:
            if answer := getattr(survey, question):
                yield tuple(say(f"survey.{name}", reader.language) for name in (question, answer))


def _looks(reader: _Reader) -> Rows:
    """The council's alone. An entry that names a program could tell who has ranked them."""
    programs = {listing.id for listing in reader.me.season.record.programs}
    for entry in reversed(reader.log.about(reader.me.party.handle, reader.since)):
        is_of_program = (
            entry.what in _LOOKS_OF_PROGRAMS or entry.by in programs or "program" in entry.details
        )
        if is_look(entry) and entry.by and not is_of_program:
            yield reader.time(entry.at), say(f"act.{entry.what}", reader.language)


SECTIONS: Mapping[Section, Callable[[_Reader], Rows]] = {
    "details": _details,
    "applications": _applications,
    "lists": _lists,
    "messages": _messages,
    "announcements": _announcements,
    "mail": _mail,
    "result": _result,
    "seat": _seat,
    "answers": _answers,
    "survey": _survey,
    "looks": _looks,
}


def own_data_html(me: CandidateAccess, language: Language) -> bytes:
    season, reader = me.season, _Reader(me, language)
    sections = {name: list(rows(reader)) for name, rows in SECTIONS.items()}
    season.log_read(season.acting or "", "download_own_data", candidate=me.party.handle)
    settings = season.record.settings
    return render(
        "own_data.html",
        language,
        name=me.candidate.name or me.candidate.id,
        council=in_language(settings.council, language),
        season=in_language(settings.title, language),
        contact=settings.contact,
        made=reader.time(season.now()),
        sections=sections,
    ).encode()
