"""Changes to a season's settings, its roster's columns and its programs' pages."""

from collections.abc import Iterable, Mapping, Sequence, Set
from datetime import datetime
from typing import Self

from matcher_lambda.formats.input.vocabulary import label_key
from matcher_lambda.season.state.own_pages import OwnPages
from matcher_lambda.season.state.pages import Fact, PageEdit, PagePart, ProgramPage
from matcher_lambda.season.state.questions import Questionnaire
from matcher_lambda.season.state.season_record.fields import SeasonFields, without_items
from matcher_lambda.season.state.settings import Banner, Listing, Settings
from matcher_lambda.season.state.staff import Staff


class SetUpChanges(SeasonFields):
    def with_settings(self, old: Settings, new: Settings, now: datetime) -> Self:
        """Only what differs from `old` changes, so that two members can edit at once.

        A later deadline also undoes an early close, but never a seal.
        """
        changes = {name: getattr(new, name) for name in new.differences_from(old)}
        is_extended = new.deadline > max(old.deadline, now)
        is_reopened = is_extended and not self.sealed and self.release is None
        settings = self.settings.copy_with(**changes)
        return self.copy_with(settings=settings, closed=self.closed and not is_reopened)

    def with_overtaken(self, dates: Iterable[datetime]) -> Self:
        return self.copy_with(overtaken=tuple(sorted({*self.overtaken, *dates})))

    def with_programs(
        self,
        programs: tuple[Listing, ...],
        emails: dict[str, tuple[str, ...]],
        staff: tuple[Staff, ...],
    ) -> Self:
        return self.copy_with(programs=programs, emails=emails, staff=staff)

    def with_words(self, fingerprint: str | None) -> Self:
        return self.copy_with(words=fingerprint)

    def with_banner(self, banner: Banner | None) -> Self:
        return self.copy_with(banner=banner)

    def with_own_pages(self, pages: OwnPages) -> Self:
        return self.copy_with(own_pages=pages)

    def with_link_revoked(self, staff: Staff) -> Self:
        return self.copy_with(staff=tuple(s.revoked() if s == staff else s for s in self.staff))

    def with_attributes(self, names: Sequence[str], valued: Set[str], binary: Set[str]) -> Self:
        self.require_unsealed()
        return self.copy_with(
            attributes=tuple(dict.fromkeys([*self.attributes, *names])),
            value_attributes=tuple(sorted({*self.value_attributes, *valued} - binary)),
        )

    def with_councils_columns(self, contacts: Sequence[str], private: Sequence[str]) -> Self:
        return self.copy_with(
            contact_columns=_with_headings(self.contact_columns, contacts),
            private_columns=_with_headings(self.private_columns, private),
        )

    def with_column_hidden(self, name: str) -> Self:
        return self.without_column(name).with_councils_columns((), [name])

    def with_column_shown(self, name: str) -> Self:
        shown = self.with_attributes([name], set(), set())
        return shown.copy_with(private_columns=without_items(self.private_columns, {name}))

    def without_column(self, name: str) -> Self:
        return self.copy_with(
            contact_columns=without_items(self.contact_columns, {name}),
            private_columns=without_items(self.private_columns, {name}),
            attributes=without_items(self.attributes, {name}),
            value_attributes=without_items(self.value_attributes, {name}),
        )

    def with_questions(self, questions: Questionnaire, columns: Mapping[str, str]) -> Self:
        known = {own.id: columns[own.id] for own in questions.ever}
        return self.copy_with(questions=questions, question_columns=known)

    def without_answers(self, column: str) -> Self:
        ids = [id_ for id_, own in self.question_columns.items() if own == column]
        rest = self.with_questions(self.questions.forgetting(ids), self.question_columns)
        return rest.without_column(column)

    # Programs' pages

    def with_listed(self, program_id: str, parts: Mapping[str, object]) -> Self:
        listings = (
            own.copy_with(**parts) if own.id == program_id else own for own in self.programs
        )
        return self.copy_with(programs=tuple(listings))

    def with_page(self, program_id: str, page: ProgramPage) -> Self:
        return self.copy_with(pages=self.pages | {program_id: page})

    def with_page_edit(self, program_id: str, part: PagePart, edit: PageEdit | None) -> Self:
        own = {
            name: old for name, old in self.page_edits.get(program_id, {}).items() if name != part
        }
        own |= {part: edit} if edit else {}
        return self.copy_with(page_edits=self.page_edits | {program_id: own})

    def with_facts(self, facts: tuple[Fact, ...]) -> Self:
        pages = {id_: page.within(facts) for id_, page in self.pages.items()}
        return self.copy_with(facts=facts, pages=pages)

    def with_pages_of(self, earlier: SeasonFields) -> Self:
        """Those of the programs that it has too, without the names of their authors."""
        ids = {own.id for own in self.programs}
        edits = {
            id_: {part: edit.anonymous() for part, edit in own.items()}
            for id_, own in earlier.page_edits.items()
            if id_ in ids
        }
        pages = {id_: page for id_, page in earlier.pages.items() if id_ in ids}
        return self.copy_with(facts=earlier.facts, pages=pages, page_edits=edits)


def _with_headings(known: Sequence[str], more: Sequence[str]) -> tuple[str, ...]:
    """A heading that is known in another spelling is not added."""
    return tuple(sorted({label_key(own): own for own in reversed([*known, *more])}.values()))
