"""The council writes its home page, and its questions and answers."""

from collections.abc import Iterable

from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.problems import Place, Problem, error, raise_errors
from matcher_lambda.formats.input.prose import refused_links
from matcher_lambda.season.state.own_pages import OwnPages
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.season_record import SeasonRecord
from matcher_lambda.season.state.seen import Command, from_fields
from matcher_lambda.wording import LANGUAGES, Language, area, say

_MOST_NAMED, _MOST_QUOTED = 10, 80


class OwnPagesChange(Command, OwnPages):
    """A page that is left out stays as it is. One with no text goes back to the usual one."""


def save_own_pages(season: Season, by: str, asked: OwnPagesChange) -> Season:
    wanted = {
        page: {language: text.strip() for language, text in texts.items() if text.strip()}
        for page, texts in asked
        if page in OwnPages.model_fields and page in asked.model_fields_set
    }
    raise_errors(
        [
            problem
            for page, texts in wanted.items()
            for language, text in texts.items()
            for problem in faults_of(text, Place(field=f"{page}-{language}"))
        ]
    )

    def edit(record: SeasonRecord) -> SeasonRecord:
        present = dict(record.own_pages)
        merged = present | asked.applied_to(present, wanted)
        return record.with_own_pages(from_fields(merged, OwnPages))

    return season.change(by, "edit_own_pages", edit)


def faults_of(text: str, place: Place) -> list[Problem]:
    if len(text) > limits.OWN_PAGE_LENGTH:
        return [error("own_page_too_long", place, length=len(text), limit=limits.OWN_PAGE_LENGTH)]
    return [
        error("link_refused", place, line=line, address=address[:_MOST_QUOTED])
        for line, address in list(refused_links(text))[:_MOST_NAMED]
    ]


def usual_pages(season: Season) -> OwnPages:
    """The site's own texts as a council would type them, for it to start from."""
    languages = [own for own in LANGUAGES if own in season.record.settings.languages]
    return OwnPages(
        home={language: _usual_home(language) for language in languages},
        questions={language: _usual_questions(language) for language in languages},
    )


def _usual_home(language: Language) -> str:
    heading, lead, how = (say(f"home.{name}", language) for name in ("heading", "lead", "how"))
    steps = (
        f"{n}. {say(f'home.step_{step}', language)}: {say(f'home.step_{step}_text', language)}"
        for n, step in enumerate(("meet", "rank", "match"), start=1)
    )
    return _typed([(heading, lead), (how, "\n".join(steps))])


def _usual_questions(language: Language) -> str:
    names = (name for name in area("questions") if f"{name}_text" in area("questions"))
    pairs = ((say(f"questions.{n}", language), say(f"questions.{n}_text", language)) for n in names)
    return f"{say('questions.lead', language)}\n\n{_typed(pairs)}"


def _typed(sections: Iterable[tuple[str, str]]) -> str:
    return "\n\n".join(f"# {heading}\n{text}" for heading, text in sections)
