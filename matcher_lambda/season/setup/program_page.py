"""A director, or the council acting for them, edits what candidates see of a program."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Annotated, Any

from pydantic import Field, StrictStr

from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.pictures import small_webp
from matcher_lambda.formats.input.problems import Place, Problem, error, raise_errors
from matcher_lambda.formats.input.text import clean
from matcher_lambda.formats.sheets.readers.program_list import WEB_ADDRESS
from matcher_lambda.season.parties.access import ProgramAccess
from matcher_lambda.season.parties.page_edits import LISTED_PARTS, changed_parts, parts_of, signed
from matcher_lambda.season.parties.pictures import put_up, take_down
from matcher_lambda.season.state.pages import Fact, PictureKind, ProgramPage
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.season_record import SeasonRecord
from matcher_lambda.season.state.seen import Command, from_fields
from matcher_lambda.season.state.settings import Text
from matcher_lambda.season.state.tickets import IssuedTicket, issue_ticket, posted_file, read_ticket
from matcher_lambda.season.storage.refusals import ConflictError
from matcher_lambda.wording import Language

_LENGTHS = {
    "description": limits.DESCRIPTION_LENGTH,
    "place": limits.PLACE_LENGTH,
    "contact": limits.CONTACT_LENGTH,
    "link": limits.LINK_LENGTH,
}
_SIDES = {"logo": limits.LOGO_SIDE, "picture": limits.PICTURE_SIDE}

# What the council wrote can be longer than a page's limit, and may be sent back as it is.
_Words = Annotated[StrictStr, Field(max_length=limits.LONG_TEXT_LENGTH)]
_Typed = _Words | dict[Language, _Words] | None


class PageChange(Command):
    """What is left out stays, and what is null or empty is removed.

    A text is one for all languages, or one for each. `facts` has the chosen options of each fact,
    by id. A `logo` or a `picture` can only be removed here.
    """

    description: _Typed = None
    place: _Typed = None
    link: _Words | None = None
    contact: _Typed = None
    facts: dict[StrictStr, tuple[StrictStr, ...]] | None = None
    logo: StrictStr | None = None
    picture: StrictStr | None = None


class NewPicture(Command):
    """The ticket whose file has been posted. `seen` may name the picture that it replaces."""

    ticket: StrictStr
    kind: PictureKind


def editable_parts(record: SeasonRecord, program_id: str) -> dict[str, Any]:
    """With a list for every fact, so that two people's choices of one fact merge."""
    chosen = record.pages.get(program_id, ProgramPage()).facts
    facts = {fact.id: list(chosen.get(fact.id, ())) for fact in record.facts}
    return parts_of(record, program_id) | {"facts": facts}


def save_page(program: ProgramAccess, asked: PageChange) -> Season:
    given = asked.model_dump(mode="json", exclude_unset=True, exclude={"seen"})

    def changes(record: SeasonRecord) -> dict[str, Any]:
        present = editable_parts(record, program.listing.id)
        wanted = asked.applied_to(present, given).items()
        changed = {part: _tidied(part, value) for part, value in wanted if value != present[part]}
        raise_errors(list(_faults(changed, record.facts)))
        return changed

    return _edit(program, changes)


def picture_ticket(program: ProgramAccess, file_name: str) -> IssuedTicket:
    return issue_ticket(program.season, _holder(program), limits.UPLOAD_BYTES, file_name)


def save_picture(program: ProgramAccess, asked: NewPicture) -> Season:
    season, id_ = program.season, program.listing.id
    ticket = read_ticket(season, _holder(program), asked.ticket)
    name = season.handle("picture", asked.kind, ticket.id)
    if parts_of(season.record, id_)[asked.kind] == name:
        return _edit(program, lambda _: {})
    put_up(season, name, small_webp(posted_file(season, ticket), _SIDES[asked.kind]))
    try:
        return _edit(
            program, lambda record: asked.applied_to(parts_of(record, id_), {asked.kind: name})
        )
    except ConflictError:
        take_down(season, name)
        raise


def _holder(program: ProgramAccess) -> str:
    return f"page {program.party.handle}"


def _edit(program: ProgramAccess, changes: Callable[[SeasonRecord], dict[str, Any]]) -> Season:
    season, id_ = program.season, program.listing.id
    by, shown = program.by or id_, set[str]()

    def edit(record: SeasonRecord) -> SeasonRecord:
        if record.condition != "live":
            raise ConflictError("season_unavailable")
        shown.update(record.pages.get(id_, ProgramPage()).pictures)
        parts = parts_of(record, id_) | changes(record)
        listed: dict[str, object] = {part: parts.pop(part) for part in LISTED_PARTS}
        page = from_fields(parts, ProgramPage).within(record.facts)
        edited = record.with_listed(id_, listed).with_page(id_, page)
        if not changed_parts(record, edited, id_):
            return record
        return signed(record, edited, [id_], by, season.now())

    parts = changed_parts(season.record, edit(season.record), id_)
    about = {"program": id_} if program.by else {}
    saved = season.change(by, "edit_page", edit, **about, parts=parts)
    for name in shown.difference(saved.record.pages.get(id_, ProgramPage()).pictures):
        take_down(season, name)
    return saved


def _tidied(part: str, value: Any) -> Any:
    if part == "facts":
        return value or {}
    if isinstance(value, dict):
        texts = {language: _tidied(part, text) for language, text in value.items()}
        return {language: text for language, text in texts.items() if text} or None
    text = "\n".join(map(clean, (value or "").splitlines())).strip()
    if part == "link" and text:
        scheme, rest = re.split("(?i)^(https?)://|^", text, maxsplit=1)[1:]
        return f"{(scheme or 'https').lower()}://{rest}"
    return re.sub(r"\n{3,}", "\n\n", text) or None


def _faults(changed: Mapping[str, Any], facts: Sequence[Fact]) -> Iterator[Problem]:
    for part, limit in _LENGTHS.items():
        for field, text in _by_field(part, changed.get(part)).items():
            if len(text) > limit:
                yield error("page_text_too_long", Place(field=field), limit=limit, length=len(text))
    if changed.get("link") and not WEB_ADDRESS.fullmatch(changed["link"]):
        yield error("page_needs_link", Place(field="link"))
    options = {fact.id: {own.id for own in fact.options} for fact in facts}
    if any(set(own) - options.get(id_, set()) for id_, own in changed.get("facts", {}).items()):
        yield error("page_no_such_fact", Place(field="facts"))
    if any(changed.get(kind) for kind in _SIDES):
        yield error("picture_needs_upload")


def _by_field(part: str, text: Text | None) -> dict[str, str]:
    if isinstance(text, dict):
        return {f"{part}-{language}": own for language, own in text.items()}
    return {part: text} if text else {}
