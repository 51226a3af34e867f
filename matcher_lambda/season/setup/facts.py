"""The council defines the facts that programs state, and by which candidates filter them."""

from collections.abc import Sequence
from typing import Annotated

from pydantic import Field, StrictBool

from matcher_lambda.formats.documents.market_checks import repeated
from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.problems import Place, error, raise_errors
from matcher_lambda.formats.input.text import fold
from matcher_lambda.season.state.pages import Fact, FactOption
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.season_record import SeasonRecord
from matcher_lambda.season.state.seen import Command
from matcher_lambda.season.state.settings import in_language
from matcher_lambda.season.storage.refusals import ConflictError
from matcher_lambda.wording import Language


class FactsChange(Command):
    """All the facts. Leaving out what a program has chosen is refused, unless to `discard` it."""

    facts: Annotated[tuple[Fact, ...], Field(max_length=limits.FACTS)]
    discard: StrictBool = False


def save_facts(season: Season, by: str, asked: FactsChange, language: Language) -> Season:
    _require_distinct(asked.facts, language)
    for fact in asked.facts:
        _require_distinct(fact.options, language)

    def edit(record: SeasonRecord) -> SeasonRecord:
        if record.facts == asked.facts:
            return record
        asked.require_as_seen(_in_words(record, language), facts=record.facts)
        edited = record.with_facts(asked.facts)
        losing = [id_ for id_ in record.pages if _count(edited, id_) < _count(record, id_)]
        if losing and not asked.discard:
            names = [in_language(own.name, language) for own in record.programs if own.id in losing]
            raise ConflictError("facts_in_use", count=len(names), programs=", ".join(names))
        return edited

    return season.change(by, "edit_facts", edit)


def _require_distinct(group: Sequence[Fact | FactOption], language: Language) -> None:
    ids = repeated(own.id for own in group)
    raise_errors([error("duplicate_id", Place(path="facts"), id=id_) for id_ in ids])
    labels = [in_language(own.label, language) for own in group]
    spelt = {fold(label): label for label in labels}
    raise_errors([error("fact_twice", label=spelt[own]) for own in repeated(map(fold, labels))])


def _count(record: SeasonRecord, program_id: str) -> int:
    return sum(map(len, record.pages[program_id].facts.values()))


def _in_words(record: SeasonRecord, language: Language) -> str:
    def line(fact: Fact) -> str:
        options = ", ".join(in_language(own.label, language) for own in fact.options)
        return f"{in_language(fact.label, language)} ({options})"

    return ", ".join(map(line, record.facts))
