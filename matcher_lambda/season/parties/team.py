"""The named staff of an institution's programs. Each has a link that can be revoked alone."""

from collections.abc import Callable
from typing import Self

from pydantic import Field

from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.person_names import name_key
from matcher_lambda.formats.input.text import fold
from matcher_lambda.season.notices.addresses import address_handle
from matcher_lambda.season.notices.notice import Notice, notice
from matcher_lambda.season.state.copies import TO_THE_END, copy_of_folder
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.staff import Staff
from matcher_lambda.season.storage.refusals import TooManyError
from matcher_lambda.season.storage.store import Record
from matcher_lambda.wording import Language


class Colleague(Document):
    """A director can add and remove colleagues, as the holders of the shared link can.

    Their scores and notes are stored under `author`, which stays however their name is written.
    """

    handle: str
    name: str
    email: str | None = None
    is_director: bool = False
    is_active: bool = True
    generation: int = 1
    first_named: str | None = None

    @property
    def author(self) -> str:
        return self.first_named or self.name

    def removed(self) -> Self:
        return self.copy_with(
            is_active=False, email=None, generation=self.generation + self.is_active
        )

    def updated_by(self, new: Self) -> Self:
        """A name alone takes nothing away. Another address revokes the link mailed to the old."""
        if self.is_active and not new.email:
            return self.copy_with(is_director=self.is_director or new.is_director)
        is_moved = bool(self.email) and (self.email or "").lower() != (new.email or "").lower()
        return new.copy_with(generation=self.generation + is_moved, first_named=self.author)


class Team(Record):
    """Someone who was removed stays in it, so that their old link cannot work again."""

    colleagues: dict[str, Colleague] = Field(default_factory=dict)

    @property
    def active(self) -> list[Colleague]:
        return [colleague for colleague in self.colleagues.values() if colleague.is_active]

    def returning(self, name: str, email: str) -> str | None:
        """The handle of whoever this is, in any spelling or order of their name.

        Two people can have such names, so it must be their address, or they must have been removed.
        """
        alike = [own for own in self.colleagues.values() if name_key(own.name) == name_key(name)]
        same = [own for own in alike if fold(own.name) == fold(name)]
        likely = [
            own
            for own in alike
            if not own.is_active or (own.email or "").lower() == email.lower() != ""
        ]
        return next((own.handle for own in [*same, *likely]), None)

    def with_colleague(self, new: Colleague) -> Self:
        old = self.colleagues.get(new.handle)
        if old is None and len(self.colleagues) >= limits.COLLEAGUES:
            raise TooManyError("too_many_colleagues", limit=limits.COLLEAGUES)
        return self.copy_with(
            colleagues=self.colleagues | {new.handle: old.updated_by(new) if old else new}
        )

    def without(self, handle: str) -> Self:
        return self.copy_with(
            colleagues=self.colleagues | {handle: self.colleagues[handle].removed()}
        )


def team_of(season: Season, staff: Staff) -> Team:
    return season.store.get(season.keys.team(staff.team), Team) or Team()


def change_team(season: Season, staff: Staff, change: Callable[[Team], Team]) -> Team:
    return season.store.update(season.keys.team(staff.team), Team, change, Team())


def colleagues_at(season: Season, email: str) -> list[tuple[Staff, Colleague]]:
    teams = copy_of_folder(season, "teams", Team, season.keys.teams, TO_THE_END).values
    return [
        (staff, own)
        for staff in season.record.staff
        for own in teams.get(staff.team, Team()).active
        if (own.email or "").lower() == email.lower()
    ]


def link_notice(
    season: Season, staff: Staff, handle: str, email: str, language: Language
) -> Notice:
    facts = {"team": staff.team, "address": address_handle(season, email)}
    return notice("other", handle, "colleague", language=language, **facts)
